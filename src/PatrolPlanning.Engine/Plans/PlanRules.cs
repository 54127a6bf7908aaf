namespace PatrolPlanning.Engine.Plans;

/// <summary>What makes a plan valid, by the field names of the plan file.</summary>
internal static class PlanRules
{
    private const int ShortestSlotMinutes = 15;
    private const double MinutesThatLookLikeSeconds = 300;
    private const double MinutesThatLookLikeHours = 2;

    public static void Enforce(Plan plan)
    {
        var faults = new Faults();
        Check(plan, faults);
        faults.ThrowIfAny();
    }

    public static void Check(Plan plan, Faults faults)
    {
        TextRules.Check(plan.Name, Limits.NameLength, "name", faults);
        if (plan.Precinct is { } precinct)
            CheckPrecinct(precinct, faults);
        var cycle = new Cycle(plan.Demand.Days, CheckSlotMinutes(plan.SlotMinutes, faults));
        DemandRules.Check(plan.Demand, cycle.SlotMinutes, faults);
        RequirementRules.Check(plan.Requirements, cycle, faults);
        foreach (var kind in Constraints.Kinds)
            kind.CheckRange(plan.Constraints, faults);
        TourChecks.Check(plan.Constraints.Tours, cycle, faults);
        faults.Require(
            plan.Objective != Objective.BestService || plan.Constraints.MaxCars is not null,
            "constraints.maxCars",
            "bestService needs the cars that the precinct has. Give maxCars, the car-tours in the whole cycle."
        );
        faults.InRange(plan.Staffing?.OfficersPerCar, least: 0.1, most: 20, "staffing.officersPerCar");
        faults.InRange(
            plan.Staffing?.DutyHoursPerOfficerYear,
            least: 100,
            most: 365 * 24,
            "staffing.dutyHoursPerOfficerYear"
        );
    }

    /// <summary>What is allowed but probably not meant.</summary>
    public static List<string> Warnings(Plan plan)
    {
        static string LooksLike(string unit, double given, double meant) =>
            $"demand.serviceMinutes is {Words.Number(given)}, which looks like {unit}. "
            + $"If so, write {Words.Number(meant)}.";

        var warnings = new List<string>();
        var longest = plan.Demand.ServiceMinutes.Max();
        if (longest >= MinutesThatLookLikeSeconds)
            warnings.Add(LooksLike("seconds", longest, longest / 60));
        var shortest = plan.Demand.ServiceMinutes.Min();
        if (shortest <= MinutesThatLookLikeHours)
            warnings.Add(LooksLike("hours", shortest, shortest * 60));
        var disputed = DisputedSlots(plan);
        if (disputed.Count > 0)
        {
            var hours = plan.Cycle.Label(disputed.Contains);
            warnings.Add($"Overrides disagree about {hours}. The larger number of cars applies.");
        }

        return warnings;
    }

    public static bool CheckText(string text, int longest, string field, Faults faults, bool lines = false) =>
        TextRules.Check(text, longest, field, faults, lines);

    public static bool OnSlot(ClockTime time, int slotMinutes, string field, Faults faults) =>
        SlotRules.OnSlot(time, slotMinutes, field, faults);

    public static void CheckPrecinct(string precinct, Faults faults)
    {
        if (!TextRules.Check(precinct, Limits.NameLength, "precinct", faults))
            return;
        faults.Require(
            !precinct.Contains('/') && precinct.Trim('.').Length > 0,
            "precinct",
            "The name is part of a web address, so it cannot hold a slash or be only dots. Use a hyphen."
        );
    }

    /// <summary>The length to check the rest against: after a fault the shortest, which adds fewest faults.</summary>
    private static int CheckSlotMinutes(int minutes, Faults faults)
    {
        var known = faults.Require(
            minutes is 60 or 30 or 15,
            "slotMinutes",
            $"{minutes} is not a slot length. Use 60, 30 or 15."
        );
        return known && !faults.Touches("slotMinutes") ? minutes : ShortestSlotMinutes;
    }

    private static HashSet<int> DisputedSlots(Plan plan)
    {
        var asked = plan.Requirements.Overrides.SelectMany(item =>
            item.Slots(plan.Cycle).Select(slot => (Slot: slot, item.Cars))
        );
        var opinions = asked.Distinct().CountBy(ask => ask.Slot);
        return [.. opinions.Where(slot => slot.Value > 1).Select(slot => slot.Key)];
    }
}
