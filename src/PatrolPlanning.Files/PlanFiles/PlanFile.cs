using System.Text.Json;
using NodaTime;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Reads and writes plan files. The service reads the parts of a revision with the same code.</summary>
internal static class PlanFile
{
    public static Plan Read(ReadOnlySpan<byte> bytes) => Read(JsonField.Parse(bytes));

    public static Plan Read(JsonField root)
    {
        root.Object(
            "name",
            "precinct",
            "slotMinutes",
            "timeZone",
            "objective",
            "demand",
            "requirements",
            "constraints",
            "staffing",
            "$schema"
        );
        var plan = new Plan
        {
            Precinct = root["precinct"].Optional(field => field.Text()),
            SlotMinutes = root["slotMinutes"].Maybe(field => field.Whole()) ?? 60,
            TimeZone = root["timeZone"].Optional(ReadTimeZone),
            Objective = root["objective"].Maybe(field => field.Choice<Objective>()) ?? default,
            Demand = ReadDemand(root["demand"]),
            Requirements = ReadRequirements(root["requirements"]),
            Constraints = ReadConstraints(root["constraints"]),
            Staffing = root["staffing"].Optional(ReadStaffing),
        };
        return Checked(
            plan with
            {
                Name = root["name"].Optional(field => Spelling.Plain(field.Text()).Trim()) is { Length: > 0 } name
                    ? name
                    : plan.Name,
            },
            root.Faults
        );
    }

    public static string Write(Plan plan) =>
        JsonLayout.Readable(JsonSerializer.SerializeToElement(plan, PlanJson.Compact));

    /// <summary>Adds the plan's own faults to those found in reading it, and throws them all.</summary>
    public static Plan Checked(Plan plan, Faults faults)
    {
        PlanRules.Check(plan, faults);
        faults.ThrowIfAny();
        return plan;
    }

    public static Demand ReadDemand(JsonField demand) =>
        new()
        {
            CallsPerHour = demand
                .Object("callsPerHour", "serviceMinutes", "source")["callsPerHour"]
                .List(rate => rate.Number()),
            ServiceMinutes = demand["serviceMinutes"].IsList
                ? demand["serviceMinutes"].List(minutes => minutes.Number())
                : [demand["serviceMinutes"].Number()],
            Source = demand["source"]
                .Optional(source => new DemandSource(
                    source
                        .Object("files", "options", "calls", "days")["files"]
                        .List(file => new SourceHash(
                            file.Object("name", "sha256")["name"].Text(),
                            file["sha256"].Text()
                        )),
                    source["options"].Optional(options => options.List(option => option.Text())) ?? [],
                    source["calls"].Maybe(calls => calls.Whole()),
                    source["days"].Maybe(days => days.Number())
                )),
        };

    public static Requirements ReadRequirements(JsonField field)
    {
        field.Object(
            "maxDelayProbability",
            "basis",
            "minCars",
            "maxQueueProbability",
            "maxMeanQueue",
            "minFreeCars",
            "maxBusyShare",
            "answerWithin",
            "overrides"
        );
        double? Target(string name) => field[name].Maybe(target => target.Number());
        return new Requirements
        {
            Basis = field["basis"].Maybe(basis => basis.Choice<Basis>()) ?? Basis.SlotAverage,
            MaxDelayProbability = Target("maxDelayProbability"),
            MaxQueueProbability = Target("maxQueueProbability"),
            MaxMeanQueue = Target("maxMeanQueue"),
            MinFreeCars = Target("minFreeCars"),
            MaxBusyShare = Target("maxBusyShare"),
            AnswerWithin = field["answerWithin"]
                .Optional(within => new AnswerWithin(
                    within.Object("minutes", "share")["minutes"].Number(),
                    within["share"].Number()
                )),
            MinCars = field["minCars"].Maybe(cars => cars.Whole()) ?? 1,
            Overrides = field["overrides"].Optional(list => list.List(ReadOverride)) ?? [],
        };
    }

    public static Constraints ReadConstraints(JsonField field)
    {
        field.Object("tours", "maxStartTimes", "maxCars", "sameEveryDay", "minCarsPerTour", "maxCarsAtOnce");
        int? Limit(string name) => field[name].Maybe(limit => limit.Whole());
        return new Constraints
        {
            Tours = field["tours"].List(ReadTour),
            MaxStartTimes = Limit("maxStartTimes"),
            SameEveryDay = field["sameEveryDay"].Maybe(same => same.Flag()) ?? false,
            MinCarsPerTour = Limit("minCarsPerTour") ?? 1,
            MaxCarsAtOnce = Limit("maxCarsAtOnce"),
            MaxCars = Limit("maxCars"),
        };
    }

    public static Staffing ReadStaffing(JsonField field) =>
        new(
            field.Object("officersPerCar", "dutyHoursPerOfficerYear")["officersPerCar"].Number(),
            field["dutyHoursPerOfficerYear"].Number()
        );

    public static string ReadTimeZone(JsonField field) => TimeZoneName(field.Text(), field.Path, field.Faults);

    public static string TimeZoneName(string name, string field, Faults faults)
    {
        var zones = DateTimeZoneProviders.Tzdb.Ids;
        var zone = zones.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (zone is null)
            faults.Add(
                field,
                $"{Spelling.Quote(name)} is not an IANA time zone. Did you mean \"{Spelling.Nearest(name.Replace(' ', '_'), zones)}\"?"
            );
        return zone ?? name;
    }

    private static RequirementOverride ReadOverride(JsonField field) =>
        new(
            field.Object("from", "to", "cars", "reason", "days")["from"].Time(),
            field["to"].Time(),
            field["cars"].Whole(),
            field["reason"].Text(),
            field["days"].Optional(days => days.List(day => day.Day()).Distinct().ToArray())
        );

    private static TourRule ReadTour(JsonField field)
    {
        var starts = field.Object("hours", "starts", "meal")["starts"];
        if (!starts.IsList && !starts.Value.ToString().Trim().Equals("any", StringComparison.OrdinalIgnoreCase))
            starts.Fail("Give a list of times, such as [\"08:00\", \"16:00\"], or \"any\".");
        return new TourRule
        {
            Hours = field["hours"].Number(),
            Starts = starts.IsList ? [.. starts.List(start => start.Time())] : null,
            Meal = field["meal"]
                .Optional(meal => new MealRule(
                    meal.Object("minutes", "tourHours")["minutes"].Whole(),
                    meal["tourHours"].Optional(hours => hours.List(hour => hour.Whole()))
                )),
        };
    }
}
