namespace PatrolPlanning.Files.Wording;

/// <summary>The plan file's names as a sentence says them.</summary>
internal static class FieldWords
{
    /// <summary>By a field's own name, or by its path where its own name is an ordinary word.</summary>
    private static readonly Dictionary<string, string> Names = new()
    {
        ["maxCars"] = "the limit on car shifts",
        ["maxCarsAtOnce"] = "the number of cars we have",
        ["maxCarsOnBreak"] = "the limit on cars on a break",
        ["maxStartTimes"] = "the limit on start times",
        ["minCarsPerTour"] = "the fewest cars on a tour",
        ["minCars"] = "the fewest cars",
        ["sameEveryDay"] = "the rule of the same tours every day",
        ["maxOfficers"] = "the number of officers we have",
        ["maxSquads"] = "the limit on squads",
        ["minSquadSize"] = "the smallest squad",
        ["equalSquads"] = "the rule of equal squads",
        ["maxDelayProbability"] = "the share of callers who may wait",
        ["maxQueueProbability"] = "the share of time with a call waiting",
        ["maxMeanQueue"] = "the limit on calls waiting",
        ["maxBusyShare"] = "the limit on cars busy",
        ["minFreeCars"] = "the fewest free cars",
        ["answerWithin"] = "the target for getting a car in time",
        ["callsPerHour"] = "the calls an hour",
        ["carsPerCall"] = "the cars on a call",
        ["serviceMinutes"] = "the time on a call",
        ["slotMinutes"] = "the planning step",
        ["timeZone"] = "the time zone",
        ["tourHours"] = "hours",
        ["briefingMinutes"] = "the briefing",
        ["debriefMinutes"] = "the debrief",
        ["meanMinutes"] = "mean minutes",
        ["responseTimes"] = "the response goals",
        ["bestService"] = "the best service",
        ["fewestOfficers"] = "the fewest officers",
        ["fewestCarHours"] = "the fewest car-hours",
        ["slotAverage"] = "each hour's average",
        ["everyMoment"] = "every moment",
        ["steadyState"] = "each hour alone",
        ["onDuty"] = "the cars on duty",
        ["officersPerCar"] = "the officers in a car",
        ["dutyHoursPerOfficerYear"] = "duty hours a year",
        ["minRestHours"] = "the plan's least rest",
        ["maxHoursIn28Days"] = "the plan's most hours in 28 days",
        ["firstDay"] = "the day on which the cycle begins",
        ["constraints.tours"] = "the list of tours",
        ["requirements.minimums"] = "the minimum staffing",
        ["requirements.overrides"] = "the overrides",
        ["requirements.basis"] = "how the target is judged",
        ["staffing.patterns"] = "a pattern",
        ["staffing.availability"] = "the share of officers at work",
        ["demand.priorities"] = "priorities",
        ["demand.travel"] = "the travel time",
    };

    /// <summary>Those that only a verdict's list of what is broken can tell from ordinary words.</summary>
    private static readonly Dictionary<string, string> Rules = new()
    {
        ["tours"] = "the rules on tours",
        ["meal"] = "the rules on meals",
        ["breaks"] = "the rules on breaks",
        ["minimums"] = "the minimum staffing",
        ["overrides"] = "an override",
        ["squads"] = "the rules on squads",
        ["minCars"] = "the fewest cars on duty",
    };

    private static readonly string[] Sections = ["demand", "requirements", "constraints", "staffing"];

    /// <summary>Null if it is no name of the plan file's.</summary>
    public static string? Of(string path)
    {
        var steps = path.Split('.');
        var isInSection = Sections.Contains(steps[0]);
        return Names.GetValueOrDefault(path) ?? (isInSection ? Names.GetValueOrDefault(steps[^1]) : null);
    }

    public static string OfRule(string name) => Rules.GetValueOrDefault(name, name);

    /// <summary>"tours[0].maxCars" is "the most cars on tour 1".</summary>
    public static string OfEntry(string list, int index, string field)
    {
        var noun = list == "priorities" ? "priority" : list.TrimEnd('s');
        var entry = $"{(list == "responseTimes" ? "response goal" : noun)} {index + 1}";
        return field switch
        {
            "" => entry,
            "minCars" => $"the fewest cars on {entry}",
            "maxCars" => $"the most cars on {entry}",
            _ => $"{Of(field.Split('.')[^1]) ?? "the " + field.Replace('.', ' ')} of {entry}",
        };
    }
}
