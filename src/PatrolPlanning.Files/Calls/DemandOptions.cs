using System.Globalization;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>How to read an export. The command's flags, the API's query and the upload page all use these names.</summary>
internal sealed class DemandOptions
{
    private readonly Settings given;

    public DemandOptions(IEnumerable<(string Name, string Value)> values)
    {
        given = new Settings(All, values);
        DateOrder = given.Choice("date-order", "mdy", "dmy", "ymd") is { } order ? (DateOrder)order : null;
        DurationSeconds = given.Choice("duration-unit", "seconds", "minutes", "hours") is { } unit
            ? Math.Pow(60, unit)
            : null;
        TimeZone = given.Text("time-zone") is { } zone
            ? PlanFile.TimeZoneName(zone, "--time-zone", given.Faults)
            : null;
        (From, To) = (Date("from"), Date("to"));
        (Growth, ServiceMinutes) = (
            given.Number("growth", 0.01, 100) ?? 1,
            given.Number("service-minutes", Limits.ShortestServiceMinutes, Limits.LongestServiceMinutes)
        );
        LongestMinutes = given.Number("longest-call", 1, Limits.LongestServiceMinutes) ?? 480;
        (Smooth, Split, CountExtraCars) = (given.Flag("smooth"), given.Flag("split"), given.Flag("count-extra-cars"));
        Pools = given.Text("pool") is { } pools ? ReadPools(pools) : null;
        given.Faults.Require(!(From > To), "--from", "It is after --to. Swap them.");
        given.Faults.ThrowIfAny();
    }

    public static Setting[] All { get; } =
    [
        .. Enum.GetValues<Field>()
            .Select(field => new Setting(
                FlagOf(field),
                "COLUMN",
                $"The column for the {Fields.Describe(field)}: its name, its number, or none."
            )),
        new("date-order", "mdy|dmy|ymd", "The order of dates such as 03/04/24, where the file does not show it."),
        new("duration-unit", "seconds|minutes|hours", "The unit of the duration column."),
        new(
            "time-zone",
            "ZONE",
            "The precinct's IANA time zone. UTC stamps are moved into it, and its clock changes are allowed for."
        ),
        new("from", "DATE", "Leave out calls before this day (YYYY-MM-DD)."),
        new("to", "DATE", "Leave out calls after this day."),
        .. new[] { "area", "priority", "type" }.SelectMany(name =>
            new Setting[]
            {
                new(name, "VALUE", $"Keep only calls with this {name}. May repeat; * stands for any text."),
                new("exclude-" + name, "VALUE", $"Leave out calls with this {name}. May repeat."),
            }
        ),
        new("split", null, "Also give each area's own demand."),
        new(
            "pool",
            "DAYS",
            "Average like days: weekdays (and weekends), all (one day), or groups such as Mon-Thu,Sat-Sun."
        ),
        new("smooth", null, "Blend each hour with its neighbours, 1:2:1."),
        new("growth", "FACTOR", "Multiply the rates: 1.1 for 10% more calls."),
        new("service-minutes", "MINUTES", "The mean car time per call, in place of the file's."),
        new(
            "longest-call",
            "MINUTES",
            "Longer calls are taken as never cleared, and left out of the mean. Default 480."
        ),
        new("count-extra-cars", null, "Count the time of every car on a call into the service time."),
    ];

    public static DemandOptions None { get; } = new([]);

    public IReadOnlyList<string> Stated => given.Stated;

    public DateOrder? DateOrder { get; }

    public double? DurationSeconds { get; }

    public string? TimeZone { get; }

    /// <summary>Days from 1970, both included.</summary>
    public int? From { get; }

    public int? To { get; }

    public double Growth { get; }

    public double? ServiceMinutes { get; }

    public double LongestMinutes { get; }

    public bool Smooth { get; }

    public bool Split { get; }

    public bool CountExtraCars { get; }

    /// <summary>For each day from Monday, the number of its pool.</summary>
    public int[]? Pools { get; }

    public bool WantsOneDay => given.Text("pool")?.Equals("all", StringComparison.OrdinalIgnoreCase) == true;

    public static string FlagOf(Field field) => field.ToString().ToLowerInvariant() + "-column";

    public string? Column(Field field) => given.Text(FlagOf(field));

    public string[] Kept(Field field) => given.All(field.ToString().ToLowerInvariant());

    public string[] Excluded(Field field) => given.All("exclude-" + field.ToString().ToLowerInvariant());

    private int? Date(string name)
    {
        if (given.Text(name) is not { } text)
            return null;
        given.Faults.Require(
            DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date),
            "--" + name,
            "Write the date as YYYY-MM-DD."
        );
        return date.DayNumber - new DateOnly(1970, 1, 1).DayNumber;
    }

    private int[] ReadPools(string text)
    {
        int[] pools = [.. Enumerable.Range(0, 7)];
        foreach (
            var (i, group) in (
                Cells.Key(text) switch
                {
                    "weekdays" => "Mon-Fri,Sat-Sun",
                    "all" => "Mon-Sun",
                    _ => text,
                }
            )
                .Split(',')
                .Index()
        )
        {
            if (
                group.Split('-', '–').Select(Spelling.Day).ToArray()
                is not ([{ } first, ..] and [.., { } last] and { Length: <= 2 })
            )
                given.Faults.Add(
                    "--pool",
                    $"{Spelling.Quote(group)} is not a span of days. Write weekdays, all, or groups such as Mon-Thu,Sat-Sun."
                );
            else
                for (var day = 0; day <= (last - first + 7) % 7; day++)
                    pools[((int)first + day) % 7] = 7 + i;
        }

        return pools;
    }
}
