using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>A real call: hours from a Monday's start, its minutes (0 if unknown), its cars, and the minutes of all but the first.</summary>
internal readonly record struct RecordedCall(
    double Hour,
    float Minutes,
    ushort Priority,
    ushort Cars,
    float ExtraMinutes
);

/// <summary>Calls in order of time. A call's priority is its place in the list of names.</summary>
internal sealed record RecordedCalls(IReadOnlyList<RecordedCall> Calls, IReadOnlyList<string> Priorities);

/// <summary>With nothing set, the simulation makes the model's own assumptions.</summary>
internal sealed record SimulationOptions
{
    public int Seed { get; init; } = 1;

    /// <summary>The run ends when every slot's 95% margin of delay is under this.</summary>
    public double Margin { get; init; } = 0.01;

    /// <summary>The share of calls in each class, the most urgent first. No call is interrupted for another.</summary>
    public IReadOnlyList<double> Priorities { get; init; } = [1];

    /// <summary>The share of calls that need one car, two cars, and so on.</summary>
    public IReadOnlyList<double> CarsPerCall { get; init; } = [1];

    /// <summary>Lognormal service times with this ratio of standard deviation to mean.</summary>
    public double? LognormalSpread { get; init; }

    /// <summary>Service times are drawn from these minutes.</summary>
    public IReadOnlyList<double>? ObservedMinutes { get; init; }

    /// <summary>A car finishes its call before its meal or the end of its tour, and the call does not return to the queue.</summary>
    public bool FinishCalls { get; init; }

    /// <summary>Added to every car's time on a call.</summary>
    public double TravelMinutes { get; init; }

    public RecordedCalls? Replay { get; init; }

    /// <summary>For a replay, the file's priorities from the most urgent. Without it, calls are served in order of time.</summary>
    public IReadOnlyList<string> PriorityOrder { get; init; } = [];
}

/// <summary>The service that some calls got. Margins are 95%. Waits run to the first car's dispatch, over all calls.</summary>
internal record SimulatedService(
    long Calls,
    double DelayProbability,
    double DelayProbabilityMargin,
    double MeanWaitMinutes,
    double MeanWaitMinutesMargin,
    double Wait90Minutes
);

internal sealed record SimulatedSlot(
    Weekday? Day,
    ClockTime Start,
    int OnDuty,
    double? AnalyticDelayProbability,
    SimulatedService Service
) : SimulatedService(Service)
{
    [System.Text.Json.Serialization.JsonIgnore]
    public SimulatedService Service { get; } = Service;
}

internal sealed record SimulatedPriority(string Priority, SimulatedService Service) : SimulatedService(Service)
{
    [System.Text.Json.Serialization.JsonIgnore]
    public SimulatedService Service { get; } = Service;
}

internal sealed record SimulationResult(
    int Seed,
    long Cycles,
    bool Converged,
    SimulatedService Overall,
    double? AnalyticDelayProbability,
    double OvertimeHoursPerCycle,
    double LateMealHoursPerCycle,
    IReadOnlyList<SimulatedPriority> Priorities,
    IReadOnlyList<SimulatedSlot> Slots
)
{
    public string Finding() =>
        $"{Words.Percent(Overall.DelayProbability)} ± {Words.Percent(Overall.DelayProbabilityMargin, "0.0#")} of {Words.Count(Overall.Calls, "call")} found every car busy"
        + (AnalyticDelayProbability is { } model ? $", against the model's {Words.Percent(model)}" : "")
        + (
            Slots.MaxBy(slot => slot.DelayProbability) is { } worst
                ? $"; the worst slot is {$"{worst.Day} {worst.Start}".Trim()}, at {Words.Percent(worst.DelayProbability)}."
                : "."
        )
        + (
            OvertimeHoursPerCycle > 0
                ? $" Finishing calls costs {Words.Number(OvertimeHoursPerCycle, "0.0#")} car-hours of overtime a {(Slots[0].Day is null ? "day" : "week")}."
                : ""
        )
        + (Converged ? "" : " The run ended before its margins were as small as asked.");
}
