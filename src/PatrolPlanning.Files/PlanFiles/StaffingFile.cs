using System.Globalization;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Reads the staffing of a plan file.</summary>
internal static class StaffingFile
{
    private static readonly string[] SquadFields =
    [
        "patterns",
        "availability",
        "hoursAway",
        "maxSquads",
        "minSquadSize",
        "equalSquads",
        "maxOfficers",
        "firstDay",
        "annualCostPerOfficer",
        "minRestHours",
        "maxHoursIn28Days",
    ];

    public static Staffing Read(JsonField field)
    {
        field.Object(["officersPerCar", "dutyHoursPerOfficerYear", .. SquadFields]);
        double? Number(string name) => field[name].Maybe(value => value.Number());
        int? Whole(string name) => field[name].Maybe(value => value.Whole());

        // With nothing of squads, it is for the estimate from duty hours, which needs both its numbers.
        if (SquadFields.All(name => field[name].IsMissing) && !field["dutyHoursPerOfficerYear"].IsMissing)
            return new Staffing(field["officersPerCar"].Number(), field["dutyHoursPerOfficerYear"].Number());

        return new Staffing(Number("officersPerCar") ?? 1, Number("dutyHoursPerOfficerYear") ?? 0)
        {
            Patterns = field["patterns"].Optional(list => list.List(ReadPattern)) is [_, ..] patterns ? patterns : null,
            Availability = Number("availability"),
            HoursAway = field["hoursAway"].Optional(ReadHoursAway),
            MaxSquads = Whole("maxSquads"),
            MinSquadSize = Whole("minSquadSize"),
            EqualSquads = field["equalSquads"].Maybe(flag => flag.Flag()) ?? false,
            MaxOfficers = Whole("maxOfficers"),
            FirstDay = field["firstDay"].Maybe(ReadDate),
            AnnualCostPerOfficer = Number("annualCostPerOfficer"),
            MinRestHours = Number("minRestHours"),
            MaxHoursIn28Days = Number("maxHoursIn28Days"),
        };
    }

    private static HoursAway ReadHoursAway(JsonField field)
    {
        field.Object("leave", "sickness", "training", "court", "other");
        double Hours(string name) => field[name].Maybe(hours => hours.Number()) ?? 0;
        return new HoursAway(Hours("leave"), Hours("sickness"), Hours("training"), Hours("court"), Hours("other"));
    }

    private static DateOnly ReadDate(JsonField field)
    {
        if (!DateOnly.TryParseExact(field.Text(), "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date))
            field.Fail("Write the date as YYYY-MM-DD.");
        return date;
    }

    private static Pattern ReadPattern(JsonField field)
    {
        field.Object("name", "hours", "days", "offsets", "tours");
        var days = Tidy(field["days"].Text());
        return new Pattern
        {
            Name = field["name"].Optional(name => name.Text()) is { Length: > 0 } named ? named : days,
            Hours = field["hours"].Hours(),
            Days = days,
            Offsets = ReadOffsets(field["offsets"]),
            Tours = field["tours"].Optional(ReadTours),
        };
    }

    /// <summary>People type small letters, put spaces between weeks, and get dashes from a word processor.</summary>
    private static string Tidy(string days) =>
        string.Concat(
            days.ToUpperInvariant()
                .Where(c => !char.IsWhiteSpace(c))
                .Select(c => c is '–' or '−' or '_' or '.' ? '-' : c)
        );

    private static int[]? ReadOffsets(JsonField field)
    {
        if (field.IsList)
            return field.List(offset => offset.Whole());
        if (!field.IsMissing && !field.Value.ToString().Trim().Equals("any", StringComparison.OrdinalIgnoreCase))
            field.Fail("Give a list of days, such as [0, 7], or \"any\".");
        return null;
    }

    private static SortedDictionary<string, PatternTour> ReadTours(JsonField field)
    {
        var isObject = field.Value.ValueKind == JsonValueKind.Object;
        string[] letters = isObject
            ? [.. field.Value.EnumerateObject().Select(entry => entry.Name).Take(Limits.CycleDays)]
            : ["D", "N"];
        field.Object(letters);
        var tours = new SortedDictionary<string, PatternTour>(StringComparer.Ordinal);
        foreach (var letter in isObject ? letters : [])
        {
            var tour = field[letter].Object("start", "hours");
            if (
                !tours.TryAdd(
                    Spelling.Excerpt(letter.ToUpperInvariant()),
                    new(tour["start"].Time(), tour["hours"].Maybe(hours => hours.Hours()))
                )
            )
                tour.Fail("It is given twice. Keep one.");
        }

        return tours;
    }
}
