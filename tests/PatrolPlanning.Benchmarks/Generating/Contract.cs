namespace PatrolPlanning.Benchmarks;

/// <summary>A department's tours. The first is its main one, which alone can cover the clock.</summary>
/// <param name="Watches">Starts of the main tour that leave no minute uncovered.</param>
internal sealed record Contract(IReadOnlyList<TourRule> Tours, IReadOnlyList<ClockTime> Watches)
{
    private const int ShortestWithMeal = 7;

    /// <param name="hours">Of the main tour, before any briefing.</param>
    public static Contract Draw(Dice dice, int hours, int slotMinutes, bool anyStart)
    {
        var pastTheHour = anyStart ? 0 : MinutesPastTheHour(dice, slotMinutes);
        var first = new ClockTime(dice.OneOf(6, 6, 7, 7, 8), pastTheHour);
        ClockTime[] watches = [.. HoursToWatches(hours).Select(after => first.Plus(after * 60))];
        int[] hoursToCover = [3, 4, 5, 9, 11, 13];
        var cover = Enumerable.Range(0, dice.Whole(0, 3)).Select(_ => first.Plus(dice.OneOf(hoursToCover) * 60));
        var main = new TourRule { Hours = hours, Starts = anyStart ? null : InOrder(watches.Concat(cover)) };
        return new Contract([WithTimeOffTheStreet(dice, main, slotMinutes)], watches);
    }

    /// <summary>Adds another length: at any start where the main tour has that, or else for the busy hours.</summary>
    public Contract WithAnotherLength(Dice dice, int hours, Weekday[]? days = null)
    {
        var main = Tours[0];
        var starts = Enumerable.Range(0, dice.Whole(1, 3)).Select(_ => new ClockTime(dice.Whole(10, 20)));
        var tour = new TourRule
        {
            Name = "Cover",
            Hours = hours,
            Starts = main.Starts is null && days is null ? null : InOrder(starts),
            Days = days,
            Meal = main.Meal is { } meal && hours >= ShortestWithMeal ? meal with { TourHours = Middle(hours) } : null,
        };
        return this with { Tours = [.. Tours, tour] };
    }

    /// <summary>Adds one car that starts an hour before each watch, to cover its handover.</summary>
    public Contract WithEarlyCars()
    {
        var main = Tours[0];
        var starts = Watches.Select(watch => watch.Plus(-60)).Where(start => !main.Allows(start));
        var early = main with { Name = "Early car", Starts = InOrder(starts), MinCars = 1, MaxCars = 1 };
        return early.Starts.Count == 0 ? this : this with { Tours = [.. Tours, early] };
    }

    /// <summary>Limits the cars on the last tour, if the clock can be covered without it.</summary>
    public Contract WithFewCoverCars(Dice dice) =>
        Tours.Count == 1
            ? this
            : this with
            {
                Tours = [.. Tours.SkipLast(1), Tours[^1] with { MaxCars = dice.Whole(2, 4) }],
            };

    private static int[] HoursToWatches(int hours) =>
        hours switch
        {
            8 => [0, 8, 16],
            9 or 10 => [0, 7, 15],
            _ => [0, 12],
        };

    private static int MinutesPastTheHour(Dice dice, int slotMinutes) =>
        slotMinutes switch
        {
            60 => dice.Weighted((95, 0), (5, 5)),
            30 => dice.OneOf(0, -30),
            _ => dice.OneOf(0, -15, -15, -30, 5),
        };

    private static TourRule WithTimeOffTheStreet(Dice dice, TourRule tour, int slotMinutes)
    {
        var hours = (int)tour.Hours;
        var isHourly = slotMinutes == 60;
        if (dice.Chance(0.9))
        {
            var minutes = isHourly ? 60 : dice.OneOf(30, 30, slotMinutes == 15 ? 45 : 30, 60);
            tour = tour with { Meal = new MealRule(minutes, Middle(hours)) { Callable = dice.Chance(0.15) } };
        }

        if (!isHourly && dice.Chance(0.2))
        {
            var late = new MealRule(slotMinutes, [(hours / 2) + 3, (hours / 2) + 4]) { Callable = dice.Chance(0.4) };
            tour = tour with { Breaks = [late] };
        }

        if (isHourly || !dice.Chance(0.4))
            return tour;

        // Only tens overlap at every handover. The others meet end to end, so their briefing is paid on top.
        var debrief = slotMinutes == 15 ? dice.OneOf(0, 0, 15) : 0;
        var onTop = hours == 10 ? 0 : slotMinutes + debrief;
        return tour with { Hours = hours + (onTop / 60.0), BriefingMinutes = slotMinutes, DebriefMinutes = debrief };
    }

    private static int[] Middle(int hours) => [.. Enumerable.Range((hours / 2) - 1, 4)];

    private static ClockTime[] InOrder(IEnumerable<ClockTime> starts) =>
        [.. starts.Distinct().OrderBy(start => start.Minutes)];
}
