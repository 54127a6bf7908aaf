using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>A schedule that the solver chose, with what it proved about it.</summary>
public sealed record Solution(Schedule Schedule, Proof Proof);

/// <summary>What the search established, and what is needed to run it again.</summary>
public sealed record Proof
{
    /// <summary>True only where it is proved that no schedule does better on the plan's objective.</summary>
    public required bool Optimal { get; init; }

    /// <summary>No schedule that meets the target costs less. Under bestService: none that gives this service.</summary>
    public required double LowerBoundCarHours { get; init; }

    /// <summary>Under bestService: no schedule's worst slot is below this.</summary>
    public double? LowerBoundDelayProbability { get; init; }

    /// <summary>The integer programs that were solved for the proof.</summary>
    public required int Rounds { get; init; }

    public required double TimeLimitSeconds { get; init; }

    public required string EngineVersion { get; init; }
}

public sealed record SolveOptions
{
    /// <summary>Work allowed, in units of about a second. It is counted, not timed, so the same limit gives the same answer.</summary>
    public double TimeLimitSeconds { get; init; } = 60;

    /// <summary>Called on the solving thread as the bounds move.</summary>
    public Action<SolveProgress>? Progress { get; init; }

    /// <summary>Ends the search as the time limit would.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Throws the work away, even in the middle of evaluating a queue. Signal <see cref="Stop"/> too.</summary>
    internal CancellationToken Abandon { get; init; }

    /// <summary>Off where only the cost is wanted.</summary>
    internal bool BreakTies { get; init; } = true;

    /// <summary>A number for each day from Monday. Days with the same number get the same cars on each tour.</summary>
    internal int[]? LikeDays { get; init; }
}

/// <summary>Both bounds: in car-hours, or as the worst slot's delay probability under bestService.</summary>
public sealed record SolveProgress(Objective Objective, double LowerBound, double? Best)
{
    public override string ToString() =>
        Objective == Objective.BestService
            ? $"best so far delays {Words.Percent(Best ?? 1, "0.00")} in its worst slot; none can beat {Words.Percent(LowerBound, "0.00")}"
            : $"{(Best is { } best ? $"best so far {Words.Count(best, "car-hour")}" : "no schedule yet")}; at least {Words.Count(LowerBound, "car-hour")} needed";
}
