namespace PatrolPlanning.Engine.Simulation;

/// <summary>With nothing set, the simulation makes the model's own assumptions.</summary>
internal sealed record SimulationOptions
{
    public int Seed { get; init; } = 1;

    /// <summary>The run ends when every slot's 95% margin of delay is under this.</summary>
    public double Margin { get; init; } = 0.01;

    /// <summary>The share of calls in each class, the most urgent first, in place of the plan's.</summary>
    public IReadOnlyList<double>? Priorities { get; init; }

    /// <summary>The share of calls that need one car, two cars, and so on, in place of the plan's.</summary>
    public IReadOnlyList<double>? CarsPerCall { get; init; }

    /// <summary>Lognormal service times with this ratio of standard deviation to mean.</summary>
    public double? LognormalSpread { get; init; }

    /// <summary>Service times are drawn from these minutes.</summary>
    public IReadOnlyList<double>? ObservedMinutes { get; init; }

    /// <summary>A car finishes its call before its meal or its tour's end, and does not hand it back.</summary>
    public bool FinishCalls { get; init; }

    /// <summary>Added to every car's time on a call. Response times count the plan's travel, not this.</summary>
    public double TravelMinutes { get; init; }

    public RecordedCalls? Replay { get; init; }

    /// <summary>For a replay, the file's priorities from the most urgent. Without it, the plan's order holds.</summary>
    public IReadOnlyList<string> PriorityOrder { get; init; } = [];
}
