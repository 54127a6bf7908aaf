using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>What a study makes of a plan with squads.</summary>
internal enum SquadUse
{
    /// <summary>It moves single cars or counts car-hours, which says nothing of what squads can work.</summary>
    Refused,
    Allowed,
    Needed,
}

internal static class SquadUses
{
    public static bool Suits(this SquadUse use, Plan plan) =>
        use != (plan.HasSquads ? SquadUse.Refused : SquadUse.Needed);

    public static void Enforce(this SquadUse use, Plan plan, string study)
    {
        if (use.Suits(plan))
            return;

        var message = plan.HasSquads
            ? $"The {study} study counts cars, and this plan has squads. "
                + "Run patterns, next-officer, service-level or sensitivity, or leave the patterns out."
            : $"The {study} study needs squads. Give the plan a pattern, or run next-car.";
        throw new BadInputException("staffing.patterns", message);
    }
}
