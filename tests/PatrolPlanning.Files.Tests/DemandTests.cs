using System.IO.Compression;
using System.Text;
using PatrolPlanning.Files.Calls;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Tests;

public class DemandTests
{
    private static readonly DateTime Monday = new(2026, 1, 5);

    /// <summary>Public records of these departments, which are not part of the project. PATROL_CALLS names their folder.</summary>
    [Theory]
    [InlineData("schererville-2022.txt", 18_074, 365, 2.064, 3.923, 29.3)]
    [InlineData("san-diego-2023-01.csv", 28_970, 22, 55.3, 87.0, null)]
    [InlineData("san-luis-obispo.csv", 19_063, 183, 4.34, 7.42, null)]
    [InlineData("new-york-2024-extract.csv", 7_384, 365, 0.84, 2.25, 131.9)]
    [InlineData("san-francisco-feed.csv", 3_370, 2, 67, null, 35.5)]
    public void Real_exports_give_their_known_readings(
        string name,
        int calls,
        int days,
        double mean,
        double? fridayAtThree,
        double? minutes
    )
    {
        var path = Path.Combine(
            Environment.GetEnvironmentVariable("PATROL_CALLS") ?? Repository.PathOf("../shared/calls"),
            name
        );
        Assert.SkipUnless(File.Exists(path), "The real exports are not here. Name their folder in PATROL_CALLS.");
        var report = DemandReader.Read([SourceFile.At(path)], DemandOptions.None);
        Assert.Equal(
            (calls, days, fridayAtThree is null ? 24 : 168),
            (report.Calls, Math.Round(report.Days), report.CallsPerHour.Count)
        );
        Assert.Equal(1, report.CallsPerHour.Average() / mean, 0.03);
        Assert.Equal(fridayAtThree ?? 0, report.CallsPerHour.ElementAtOrDefault(111), 0.01);
        Assert.Equal(minutes ?? 0, report.ServiceMinutes ?? 0, 0.2);
    }

    [Fact]
    public async Task One_log_reads_the_same_in_hundreds_of_layouts_and_no_damage_crashes_the_reader()
    {
        var random = new Random(5);
        DateTime[] calls =
        [
            .. Enumerable
                .Range(0, 336)
                .SelectMany(hour =>
                    Enumerable
                        .Range(0, 1 + (hour % 24 / 8) + (hour % 168 == 111 ? 3 : 0))
                        .Select(_ => Monday.AddHours(hour).AddMinutes(random.Next(60)))
                ),
        ];
        for (var trial = 0; trial < 300; trial++)
        {
            var bytes = await RandomLayout.WriteAsync(calls, random);
            var report = DemandReader.Read([SourceFile.Of($"layout {trial}", bytes)], DemandOptions.None);
            Assert.True(
                report.Calls == calls.Length
                    && report.Days == 14
                    && report.CallsPerHour[0] == 1
                    && Math.Abs((report.ServiceMinutes ?? 0) - 30) < 1e-9,
                $"Layout {trial}: {report} {string.Join(' ', report.Columns)}"
            );
            Assert.Equal(
                Enumerable.Range(0, 168).Select(hour => 1.0 + (hour % 24 / 8) + (hour == 111 ? 3 : 0)),
                report.CallsPerHour
            );

            for (var damage = random.Next(1, 30); damage > 0; damage--)
                bytes[random.Next(random.Next(2) == 0 ? 200 : bytes.Length)] = (byte)(
                    random.Next(2) == 0 ? random.Next(256) : "\",;\n:/09"[random.Next(8)]
                );
            var error = Record.Exception(() =>
                DemandReader.Read(
                    [
                        SourceFile.Of(
                            "damaged",
                            bytes[..(random.Next(3) == 0 ? random.Next(bytes.Length) : bytes.Length)]
                        ),
                    ],
                    DemandOptions.None
                )
            );
            Assert.True(error is null or BadInputException, $"Damaged layout {trial}: {error}");
        }
    }

    [Fact]
    public void Strays_gaps_and_part_days_do_not_dilute_the_rates()
    {
        var times = Every(10, Monday.AddHours(14), 24 * 30)
            .Where(time => time.Day is < 14 or > 17)
            .Concat([Monday.AddDays(-400), Monday.AddDays(-3), Monday.AddDays(90)]);
        var report = Read("Received\n" + string.Join('\n', times.Select(time => $"{time:s}")) + "\nTotal\n");
        Assert.All(report.CallsPerHour, rate => Assert.Equal(6, rate, 1e-9));
        Assert.Equal([3, 1], report.Skipped.Select(skip => skip.Count));
        Assert.Equal(report.Rows, report.RowsUsed + 4);
    }

    [Theory]
    [InlineData("2026-03-02", "2026-03-08T02", 0, true)]
    [InlineData("2026-03-02", "2026-03-08T02", 0, false)]
    [InlineData("2026-10-26", "2026-11-01T01", 2, true)]
    public void A_clock_change_does_not_bend_its_hour(string from, string hour, int times, bool zoneGiven)
    {
        var stamps = Every(5, DateTime.Parse(from), 336)
            .Select(time => $"{time:s}")
            .SelectMany(stamp =>
                Enumerable.Repeat(stamp, stamp.StartsWith(hour, StringComparison.Ordinal) ? times : 1)
            );
        Assert.All(
            Read(
                "Received\n" + string.Join('\n', stamps),
                zoneGiven ? ["time-zone=America/New_York"] : []
            ).CallsPerHour,
            rate => Assert.Equal(12, rate, 1e-9)
        );
    }

    [Fact]
    public void A_total_below_packed_times_does_not_change_how_they_read() =>
        Assert.All(
            Read(
                "Time,Date\n"
                    + string.Concat(
                        Every(60, Monday.AddMinutes(20), 168).Select(time => $"{time:HHmm},{time:yyyy-MM-dd}\n")
                    )
                    + "Total,168"
            ).CallsPerHour,
            rate => Assert.Equal(1, rate)
        );

    [Fact]
    public void UTC_stamps_move_into_the_precincts_zone_or_are_warned_of()
    {
        var log =
            "Received\n"
            + string.Join('\n', Every(60, Monday, 336).Concat([Monday.AddHours(20)]).Select(time => $"{time:s}Z"));
        Assert.Contains(Read(log).Warnings, warning => warning.Contains("--time-zone"));
        Assert.Equal(14, Read(log, "time-zone=America/Chicago").CallsPerHour.Index().MaxBy(rate => rate.Item).Index);
    }

    [Fact]
    public void Rows_with_one_id_are_one_call_and_its_other_cars_can_be_counted_in()
    {
        var log =
            "Incident,Received,Unit,Dispatched,Cleared\n"
            + string.Concat(
                Every(60, Monday.AddMinutes(50), 48)
                    .Select(
                        (time, i) =>
                            $"{i + 1},{time:s},A,{time:HH:mm},{time.AddMinutes(30):HH:mm}\n{i + 1},{time:s},B,{time.AddMinutes(20):HH:mm},{time.AddMinutes(40):HH:mm}\n"
                    )
            );
        var report = Read(log + log.Split('\n')[1]);
        Assert.Equal(
            (48, 40, 2, 10, 24),
            (report.Calls, report.ServiceMinutes, report.CarsPerCall, report.ExtraCarMinutes, report.CallsPerHour.Count)
        );
        Assert.Equal(("repeats another row", "line 98"), (report.Skipped[0].Reason, report.Skipped[0].Examples[0]));
        Assert.Equal(50, Read(log, "count-extra-cars").ServiceMinutes);
    }

    [Fact]
    public void Filters_pools_smoothing_and_growth_do_what_they_say()
    {
        var log =
            "Received,Beat,Call type\n"
            + string.Concat(
                Every(30, Monday, 336)
                    .Select(time =>
                        $"{time:s},{(time.Minute == 0 ? "North" : "south.")},{(time is { DayOfWeek: DayOfWeek.Monday, Hour: 9 } ? "Alarm" : "Traffic stop")}\n"
                    )
            );
        Assert.Equal(
            [("North", 1.1), ("south.", 1.1)],
            Read(log, "split", "growth=1.1").Areas?.Select(area => (area.Area, area.CallsPerHour[50])) ?? []
        );
        Assert.Equal(168, Read(log, "area=SOUTH", "from=2026-01-12").Calls);
        Assert.Equal([0, 0.5, 1, 0.5, 0], Read(log, "exclude-type=traffic*", "smooth").CallsPerHour.Skip(7).Take(5));
        Assert.Equal(
            (0.4, 0),
            Read(log, "type=Alarm", "pool=weekdays").CallsPerHour is var rates ? (rates[33], rates[129]) : default
        );
        Assert.Equal(1.96, Read(log).Margins?[0]);
        Assert.Contains(
            "The nearest is \"North\"",
            Assert.Throws<BadInputException>(() => Read(log, "area=Nort")).Message
        );
        Assert.Contains(
            Read(
                "Received\n"
                    + string.Join(
                        '\n',
                        Every(30, Monday, 336).Concat(Every(10, Monday, 168)).Select(time => $"{time:s}")
                    )
            ).Warnings,
            warning => warning.Contains("Poisson")
        );
    }

    [Theory]
    [InlineData("Received\n03/04/2026 10:00\n03/05/2026 11:00", "--date-order")]
    [InlineData(
        "Received\n13/04/2026 10:00\n04/14/2026 11:00",
        "line 3: This date has its day and month the other way round"
    )]
    [InlineData(
        "intaketime,traveltime\n1.7,443.1\n0.3,9.3",
        "No time of call was found. The columns are intaketime and traveltime"
    )]
    [InlineData("Received,Note\n2026-01-05 10:00,\"open\n2026-01-05 11:00,x", "line 2: A quote opens here")]
    [InlineData("Received\n2026-01-05 10:00\n2026-01-05 11:00\n", null)]
    public void What_cannot_be_read_for_certain_is_refused_with_the_cure(string text, string? message) =>
        Assert.Contains(message ?? "no fault", Record.Exception(() => Read(text))?.Message ?? "no fault");

    [Fact]
    public void A_rate_table_reads_the_same_every_way_round()
    {
        string[] days = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
        var week = Examples.Plan("week-four-tours").Demand.CallsPerHour;
        var hours = Enumerable.Range(0, 24).ToArray();
        double Rate(int day, int hour) => week[((day + 6) % 7 * 24) + hour];
        string[] tables =
        [
            $"Hour,{string.Join(',', days)}\n"
                + string.Concat(
                    hours.Select(hour => $"{hour + 1},{string.Join(',', days.Select((_, day) => Rate(day, hour)))}\n")
                ),
            $"Day;{string.Join(';', hours.Select(hour => $"{hour:00}:00"))}\n"
                + string.Concat(
                        days.Select(
                            (name, day) => $"{name[..3]};{string.Join(';', hours.Select(hour => Rate(day, hour)))}\n"
                        )
                    )
                    .Replace('.', ','),
            "day\thour\trate\n"
                + string.Concat(
                    days.SelectMany((name, day) => hours.Select(hour => $"{name}\t{hour}\t{Rate(day, hour)}\n"))
                ),
            string.Join(", ", week),
            string.Join('\n', week),
            string.Join(' ', week),
        ];
        Assert.All(tables, table => Assert.Equal(week, Read(table).CallsPerHour));
    }

    [Fact]
    public void An_endless_line_and_an_archive_of_filler_are_refused()
    {
        Assert.Contains(
            "longer than a million",
            Assert.Throws<BadInputException>(() => Read(new string('x', 3_000_000))).Message
        );
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            gzip.Write(Encoding.ASCII.GetBytes(new string('\n', 70 << 20)));
        Assert.Contains(
            "unpacks to more than",
            Assert
                .Throws<BadInputException>(() =>
                    DemandReader.Read([SourceFile.Of("filler", packed.ToArray())], DemandOptions.None)
                )
                .Message
        );
    }

    private static IEnumerable<DateTime> Every(int minutes, DateTime from, int hours) =>
        Enumerable.Range(0, hours * 60 / minutes).Select(i => from.AddMinutes(i * minutes));

    private static DemandReport Read(string text, params string[] options) =>
        DemandReader.Read(
            [SourceFile.Of("log.csv", Encoding.UTF8.GetBytes(text))],
            new DemandOptions(Settings.Parse(options))
        );
}
