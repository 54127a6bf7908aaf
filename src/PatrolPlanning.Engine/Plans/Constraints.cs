using System.Text.Json.Serialization;

namespace PatrolPlanning.Engine.Plans;

/// <summary>The tours that may be worked, and the limits on the schedule as a whole.</summary>
public sealed record Constraints
{
    public required IReadOnlyList<TourRule> Tours { get; init; }

    /// <summary>Distinct clock times at which tours start.</summary>
    public int? MaxStartTimes { get; init; }

    /// <summary>Each tour has the same cars on all seven days. Meals may differ.</summary>
    public bool SameEveryDay { get; init; }

    /// <summary>A tour that runs has at least this many cars.</summary>
    public int MinCarsPerTour { get; init; } = 1;

    /// <summary>Cars out at one time, those at a meal included.</summary>
    public int? MaxCarsAtOnce { get; init; }

    /// <summary>Car-tours in the whole cycle.</summary>
    public int? MaxCars { get; init; }

    internal TourRule? RuleFor(ScheduledTour tour) =>
        Tours.FirstOrDefault(rule => rule.Hours == tour.Hours && rule.Allows(tour.Start));
}

/// <summary>One tour length, with its start times on every day and its meal.</summary>
public sealed record TourRule
{
    public required double Hours { get; init; }

    /// <summary>Null allows a start in any slot.</summary>
    [JsonConverter(typeof(StartsConverter))]
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public IReadOnlyList<ClockTime>? Starts { get; init; }

    public MealRule? Meal { get; init; }

    internal bool Allows(ClockTime start) => Starts?.Contains(start) ?? true;

    /// <summary>The slots, counted from the tour's start, in which a meal may begin.</summary>
    internal int[] MealOffsets(int slotMinutes)
    {
        if (Meal is null)
            return [];
        var length = Meal.Minutes / slotMinutes;
        var places = (int)Math.Round(Hours * 60 / slotMinutes) - length + 1;
        bool Allowed(int offset) => Meal.TourHours?.Contains((offset * slotMinutes / 60) + 1) ?? true;
        return
        [
            .. Enumerable.Range(0, Math.Max(0, places)).Where(first => Enumerable.Range(first, length).All(Allowed)),
        ];
    }
}

/// <summary>An unbroken time off duty, wholly within <paramref name="TourHours"/> (the first is 1; null is any).</summary>
public sealed record MealRule(int Minutes, IReadOnlyList<int>? TourHours = null);
