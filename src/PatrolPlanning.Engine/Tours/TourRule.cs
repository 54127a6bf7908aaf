using System.Text.Json.Serialization;

namespace PatrolPlanning.Engine.Plans;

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

/// <summary>
/// An unbroken time off duty, wholly within <paramref name="TourHours"/> (the first is 1; null is any).
/// </summary>
public sealed record MealRule(int Minutes, IReadOnlyList<int>? TourHours = null);
