namespace PatrolPlanning.Engine.Plans;

/// <summary>What makes a plan valid, by the field names of the plan file.</summary>
internal static class PlanRules
{
    public static void Enforce(Plan plan)
    {
        var faults = new Faults();
        Check(plan, faults);
        faults.ThrowIfAny();
    }

    public static void Check(Plan plan, Faults faults)
    {
        CheckText(plan.Name, Limits.NameLength, "name", faults);
        if (plan.Precinct is { } precinct && CheckText(precinct, Limits.NameLength, "precinct", faults))
            faults.Require(
                !precinct.Contains('/') && precinct.Trim('.').Length > 0,
                "precinct",
                "The name is part of a web address, so it cannot hold a slash or be only dots. Use a hyphen."
            );
        var slotsKnown = faults.Require(
            plan.SlotMinutes is 60 or 30 or 15,
            "slotMinutes",
            $"{plan.SlotMinutes} is not a slot length. Use 60, 30 or 15."
        );
        var slotMinutes = slotsKnown && !faults.Touches("slotMinutes") ? plan.SlotMinutes : 15;
        CheckDemand(plan.Demand, slotMinutes, faults);
        CheckTargets(plan.Requirements, faults);
        CheckOverrides(plan, slotMinutes, faults);
        ConstraintRules.Check(plan.Constraints, new Cycle(plan.Demand.Days, slotMinutes), faults);
        if (plan.Objective == Objective.BestService)
            faults.Require(
                plan.Constraints.MaxCars is not null,
                "constraints.maxCars",
                "bestService needs the cars that the precinct has. Give maxCars, the car-tours in the whole cycle."
            );
        faults.InRange(plan.Staffing?.OfficersPerCar, 0.1, 20, "staffing.officersPerCar");
        faults.InRange(plan.Staffing?.DutyHoursPerOfficerYear, 100, 8760, "staffing.dutyHoursPerOfficerYear");
    }

    /// <summary>What is allowed but probably not meant.</summary>
    public static List<string> Warnings(Plan plan)
    {
        var warnings = new List<string>();
        double shortest = plan.Demand.ServiceMinutes.Min(),
            longest = plan.Demand.ServiceMinutes.Max();
        if (longest >= 300)
            warnings.Add(
                $"demand.serviceMinutes is {Words.Number(longest)}, which looks like seconds. If so, write {Words.Number(longest / 60)}."
            );
        if (shortest <= 2)
            warnings.Add(
                $"demand.serviceMinutes is {Words.Number(shortest)}, which looks like hours. If so, write {Words.Number(shortest * 60)}."
            );
        var clashes = plan
            .Requirements.Overrides.SelectMany(item => item.Slots(plan.Cycle).Select(slot => (slot, item.Cars)))
            .Distinct()
            .CountBy(pair => pair.slot)
            .Where(pair => pair.Value > 1)
            .Select(pair => pair.Key)
            .ToHashSet();
        if (clashes.Count > 0)
            warnings.Add(
                $"Overrides disagree about {plan.Cycle.Label(clashes.Contains)}. The larger number of cars applies."
            );
        return warnings;
    }

    public static bool CheckText(string text, int longest, string field, Faults faults, bool lines = false) =>
        faults.Require(!string.IsNullOrWhiteSpace(text), field, "It is empty. Write a few words.")
        && faults.Require(text.Length <= longest, field, $"It has {text.Length} characters. Shorten it to {longest}.")
        && faults.Require(
            !text.Any(c => (char.IsControl(c) && !(lines && c is '\n' or '\r' or '\t')) || c >= '\uFFFE'),
            field,
            "It holds a control character. Use plain text."
        );

    public static bool OnSlot(ClockTime time, int slotMinutes, string field, Faults faults) =>
        faults.Require(
            time.Minutes % slotMinutes == 0,
            field,
            $"{time} is not at the start of a {slotMinutes}-minute slot. Move it, or set the plan's slotMinutes to 30 or 15."
        );

    public static bool WholeSlots(double minutes, int slotMinutes, string field, Faults faults) =>
        faults.Require(
            minutes % slotMinutes == 0,
            field,
            $"{Words.Number(minutes)} minutes is not a whole number of {slotMinutes}-minute slots. Change it, or set the plan's slotMinutes to 30 or 15."
        );

    private static void CheckDemand(Demand demand, int slotMinutes, Faults faults)
    {
        var count = demand.CallsPerHour.Count;
        foreach (
            var text in demand
                .Source?.Files.SelectMany(file => new[] { file.Name, file.Sha256 })
                .Concat(demand.Source.Options)
                ?? []
        )
            CheckText(text, 2 * Limits.NameLength, "demand.source", faults);
        for (var i = 0; i < count; i++)
            faults.InRange(demand.CallsPerHour[i], 0, Limits.CallsPerHour, $"demand.callsPerHour[{i}]");
        var sized = faults.Require(
            count is 24 or 48 or 96 or 168 or 336 or 672,
            "demand.callsPerHour",
            $"It has {Words.Count(count, "value")}. Give 24, 48 or 96 for a day, or 168, 336 or 672 for a week."
        );
        if (sized && demand.Days * 1440 / count is var minutes)
            faults.Require(
                minutes >= slotMinutes,
                "demand.callsPerHour",
                $"Its {count} rates change every {minutes} minutes, inside the {slotMinutes}-minute slots. Set slotMinutes to {minutes}."
            );
        var times = demand.ServiceMinutes.Count;
        for (var i = 0; i < times; i++)
            faults.InRange(
                demand.ServiceMinutes[i],
                Limits.ShortestServiceMinutes,
                Limits.LongestServiceMinutes,
                times == 1 ? "demand.serviceMinutes" : $"demand.serviceMinutes[{i}]"
            );
        faults.Require(
            times == 1 || times == count || !sized,
            "demand.serviceMinutes",
            $"It has {times} values. Give one number, or one for each of the {count} rates."
        );
        if (faults.Touches("demand"))
            return;
        var load = Enumerable.Range(0, count).Max(i => demand.CallsPerHour[i] * demand.ServiceMinutesAt(i) / 60);
        faults.Require(
            load <= Limits.Load,
            "demand",
            $"These calls keep {Words.Number(load, "#,0")} cars busy at once, and the limit is {Words.Number(Limits.Load, "#,0")}. Check that rates are per hour and service times in minutes."
        );
    }

    private static void CheckTargets(Requirements requirements, Faults faults)
    {
        void Share(double? share, string name, double unreachable)
        {
            var field = "requirements." + name;
            if (share == unreachable)
                faults.Add(
                    field,
                    $"A target of {Words.Number(unreachable)} is unreachable with any number of cars. Use a value such as {(unreachable == 0 ? "0.1" : "0.9")}."
                );
            else if (share is > 1 and < 100)
                faults.Add(
                    field,
                    $"It is a share between 0 and 1. For {Words.Number(share.Value)}% write {Words.Number(share.Value / 100)}."
                );
            else
                faults.InRange(share, Limits.SmallestTarget, 1 - Limits.SmallestTarget, field);
        }

        Share(requirements.MaxDelayProbability, "maxDelayProbability", 0);
        Share(requirements.MaxQueueProbability, "maxQueueProbability", 0);
        Share(requirements.MaxBusyShare == 1 ? null : requirements.MaxBusyShare, "maxBusyShare", 0);
        Share(requirements.AnswerWithin?.Share, "answerWithin.share", 1);
        faults.InRange(requirements.AnswerWithin?.Minutes, 0, 1440, "requirements.answerWithin.minutes");
        faults.Require(
            requirements.MaxMeanQueue != 0,
            "requirements.maxMeanQueue",
            "A target of 0 is unreachable with any number of cars. Use a value such as 0.1."
        );
        faults.InRange(requirements.MaxMeanQueue, Limits.SmallestTarget, Limits.Cars, "requirements.maxMeanQueue");
        faults.InRange(requirements.MinFreeCars, 0, Limits.Load, "requirements.minFreeCars");
        faults.InRange(requirements.MinCars, 0, Limits.Load, "requirements.minCars");
        if (Queueing.Target.Of(requirements).Length == 0 && !faults.Touches("requirements"))
            faults.Add("requirements", "At least one target is needed, such as \"maxDelayProbability\": 0.1.");
    }

    private static void CheckOverrides(Plan plan, int slotMinutes, Faults faults)
    {
        var overrides = plan.Requirements.Overrides;
        if (
            !faults.Require(
                overrides.Count <= Limits.Overrides,
                "requirements.overrides",
                $"It has {overrides.Count} entries. Join them into {Limits.Overrides} or fewer."
            )
        )
            return;
        foreach (var (i, item) in overrides.Index())
        {
            var field = $"requirements.overrides[{i}]";
            OnSlot(item.From, slotMinutes, field + ".from", faults);
            OnSlot(item.To, slotMinutes, field + ".to", faults);
            faults.InRange(item.Cars, 0, Limits.Cars, field + ".cars");
            CheckText(item.Reason, Limits.ReasonLength, field + ".reason", faults, lines: true);
            faults.Require(
                item.Days is not { Count: 0 },
                field + ".days",
                "The list is empty. Name the days, or leave it out for every day."
            );
            faults.Require(
                item.Days is null || plan.Demand.Days == 7 || faults.Touches("demand.callsPerHour"),
                field + ".days",
                "This plan covers one day. Leave days out, or give a week of call rates."
            );
        }
    }
}
