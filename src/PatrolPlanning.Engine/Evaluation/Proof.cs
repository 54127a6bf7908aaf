namespace PatrolPlanning.Engine.Scheduling;

/// <summary>What the search established, and what is needed to run it again.</summary>
public sealed record Proof
{
    /// <summary>True only where it is proved that no schedule does better on the plan's objective.</summary>
    public required bool Optimal { get; init; }

    /// <summary>
    /// No schedule that meets the target costs less. Under bestService: none that gives this service.
    /// </summary>
    public required double LowerBoundCarHours { get; init; }

    /// <summary>With squads: no fewer officers meet the target or, under bestService, give this service.</summary>
    public int? LowerBoundOfficers { get; init; }

    /// <summary>Under bestService: no schedule's worst slot is below this.</summary>
    public double? LowerBoundDelayProbability { get; init; }

    /// <summary>
    /// Under bestServiceFor: no schedule's worst slot has a higher share in time, or a lower mean, than this.
    /// </summary>
    public double? BoundOnResponse { get; init; }

    /// <summary>The integer programs that were solved for the proof. A tree's proof may need none.</summary>
    public required int Rounds { get; init; }

    public required double TimeLimitSeconds { get; init; }

    public required string EngineVersion { get; init; }

    /// <summary>Where the plan's times fall between its slots, and finer ones were found to save cars.</summary>
    public FinerSlot? FinerSlot { get; init; }
}

/// <summary>With slots of this length, a schedule of these car-hours meets the same plan.</summary>
public sealed record FinerSlot(int SlotMinutes, double CarHours);
