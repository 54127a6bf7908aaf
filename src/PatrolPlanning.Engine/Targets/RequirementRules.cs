namespace PatrolPlanning.Engine.Plans;

/// <summary>What makes a plan's targets and overrides valid.</summary>
internal static class RequirementRules
{
    private static readonly TargetKind[] SharesFirst = Requirements.KindsLedBy(
        "maxDelayProbability",
        "maxQueueProbability",
        "maxBusyShare",
        "answerWithin"
    );

    public static void Check(Requirements requirements, Cycle cycle, Faults faults)
    {
        foreach (var kind in SharesFirst)
            kind.CheckRange(requirements, faults);
        faults.InRange(requirements.MinCars, 0, Limits.Load, "requirements.minCars");
        var asksNothing = Requirements.Kinds.All(kind => kind.LimitIn(requirements) is null);
        if (asksNothing && !faults.Touches("requirements"))
            faults.Add("requirements", "At least one target is needed, such as \"maxDelayProbability\": 0.1.");
        CheckOverrides(requirements.Overrides, cycle, faults);
    }

    private static void CheckOverrides(IReadOnlyList<RequirementOverride> overrides, Cycle cycle, Faults faults)
    {
        const string field = "requirements.overrides";
        if (overrides.Count > Limits.Overrides)
        {
            faults.Add(field, $"It has {overrides.Count} entries. Join them into {Limits.Overrides} or fewer.");
            return;
        }

        foreach (var (i, item) in overrides.Index())
            CheckOverride(item, cycle, $"{field}[{i}]", faults);
    }

    private static void CheckOverride(RequirementOverride item, Cycle cycle, string field, Faults faults)
    {
        SlotRules.OnSlot(item.From, cycle.SlotMinutes, field + ".from", faults);
        SlotRules.OnSlot(item.To, cycle.SlotMinutes, field + ".to", faults);
        faults.InRange(item.Cars, 0, Limits.Cars, field + ".cars");
        TextRules.Check(item.Reason, Limits.ReasonLength, field + ".reason", faults, lines: true);
        if (item.Days is { Count: 0 })
            faults.Add(field + ".days", "The list is empty. Name the days, or leave it out for every day.");
        if (item.Days is not null && !cycle.IsWeek && !faults.Touches("demand.callsPerHour"))
            faults.Add(field + ".days", "This plan covers one day. Leave days out, or give a week of call rates.");
    }
}
