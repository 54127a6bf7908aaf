namespace PatrolPlanning.Engine.Plans;

/// <summary>Either tours with their meals, or only a count of cars on duty in each slot.</summary>
public sealed record Schedule
{
    public IReadOnlyList<ScheduledTour>? Tours { get; init; }

    public IReadOnlyList<int>? OnDuty { get; init; }
}

/// <summary>The cars that start one tour together. In a week, a tour without a day runs on every day.</summary>
public sealed record ScheduledTour
{
    public Weekday? Day { get; init; }

    public required ClockTime Start { get; init; }

    public required double Hours { get; init; }

    public required int Cars { get; init; }

    public IReadOnlyList<ScheduledMeal> Meals { get; init; } = [];

    internal ClockTime End => Start.Plus((int)Math.Round(Hours * 60));
}

/// <summary>
/// The cars of a tour that eat together. Without <paramref name="Minutes"/>, the plan's meal length applies.
/// </summary>
public sealed record ScheduledMeal(ClockTime Start, int Cars, int? Minutes = null);
