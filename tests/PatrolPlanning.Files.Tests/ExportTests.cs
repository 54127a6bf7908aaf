using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Tests;

public class ExportTests
{
    private const string Typed = "=cmd|' /C calc'!A0 <script>,;\"";
    private static readonly Plan Week = Examples.Plan("week-small-town-average") with
    {
        Name = Typed,
        TimeZone = "America/New_York",
    };
    private static readonly Export Solved = new(
        Week,
        Planner.Solve(Week, new() { BreakTies = false }),
        DateTimeOffset.UnixEpoch,
        new(2026, 3, 2)
    );

    [Theory]
    [InlineData("schedule.xlsx")]
    [InlineData("tours.csv")]
    [InlineData("meals.csv")]
    [InlineData("hourly.csv")]
    public async Task An_export_reads_back_as_the_same_schedule(string name) =>
        Assert.Equal(
            Solved.Result.Slots,
            Planner
                .Evaluate(Week, ScheduleTable.Read(SourceFile.Of(name, (await Solved.AsAsync(name)).Bytes), Week))
                .Slots
        );

    [Theory]
    [InlineData("2026-03-07", 7)]
    [InlineData("2026-10-31", 9)]
    public async Task A_night_tour_keeps_its_wall_clock_times_across_a_clock_change(string date, int hours)
    {
        var night = Solved.Result with
        {
            Tours =
            [
                new()
                {
                    Start = new(22),
                    Hours = 8,
                    Cars = 2,
                },
            ],
        };
        var lines = Encoding
            .UTF8.GetString(
                (await (Solved with { Result = night, From = DateOnly.Parse(date), Days = 1 }).AsAsync("a.ics")).Bytes
            )
            .Split("\r\n");
        DateTime At(string field) =>
            DateTime.ParseExact(
                lines.Single(line => line.StartsWith(field + ";TZID=America/New_York:", StringComparison.Ordinal))[
                    ^15..
                ],
                "yyyyMMddTHHmmss",
                null
            );
        var zone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");
        Assert.Equal(
            (22, 6, hours),
            (
                At("DTSTART").Hour,
                At("DTEND").Hour,
                (
                    TimeZoneInfo.ConvertTimeToUtc(At("DTEND"), zone)
                    - TimeZoneInfo.ConvertTimeToUtc(At("DTSTART"), zone)
                ).TotalHours
            )
        );
    }

    [Fact]
    public async Task Typed_text_stays_text()
    {
        using var workbook = new ZipArchive(new MemoryStream((await Solved.AsAsync("a.xlsx")).Bytes));
        var cells = workbook
            .Entries.Where(entry => entry.FullName.Contains("worksheets/sheet"))
            .SelectMany(entry => XDocument.Load(entry.Open()).Descendants())
            .ToList();
        Assert.Equal(
            (false, true),
            (
                cells.Exists(cell => cell.Name.LocalName == "f"),
                cells.Exists(cell => cell.Name.LocalName == "t" && cell.Value == Typed)
            )
        );
        Assert.EndsWith(
            "\r\n\"'=cmd|' /C calc'!A0 <script>,;\"\"\",-1\r\n",
            Encoding.UTF8.GetString(
                new Sheet(
                    "",
                    ["a", "b"],
                    [
                        [Typed, -1],
                    ]
                ).ToCsv()
            )
        );
        Assert.Contains(@"<script>\,\;", Encoding.UTF8.GetString((await Solved.AsAsync("a.ics")).Bytes));
        foreach (var chart in Charts.PlanCharts.Names)
        {
            Assert.EndsWith(
                Typed,
                XDocument
                    .Load(new MemoryStream((await Solved.AsAsync(chart + ".svg")).Bytes))
                    .Root?.Elements()
                    .First()
                    .Value
            );
            Assert.Equal("PNG"u8.ToArray(), (await Solved.AsAsync(chart + ".png")).Bytes[1..4]);
        }
    }
}
