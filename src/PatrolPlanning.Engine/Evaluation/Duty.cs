using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Evaluation;

/// <summary>A completed schedule laid on the slots: the cars out, and those of them that are not at a meal.</summary>
internal sealed record Duty(int[] Out, int[] OnDuty)
{
    public static Duty Of(Cycle cycle, Schedule schedule)
    {
        if (schedule.Tours is not { } tours)
            return new Duty([.. schedule.OnDuty ?? []], [.. schedule.OnDuty ?? []]);
        var duty = new Duty(new int[cycle.Slots], new int[cycle.Slots]);
        foreach (var tour in tours)
        {
            foreach (var slot in SlotsOf(cycle, tour))
            {
                duty.Out[slot] += tour.Cars;
                duty.OnDuty[slot] += tour.Cars;
            }

            foreach (var meal in tour.Meals)
            {
                foreach (var slot in SlotsOf(cycle, tour, meal))
                    duty.OnDuty[slot] -= meal.Cars;
            }
        }

        return duty;
    }

    public static int FirstSlot(Cycle cycle, ScheduledTour tour) =>
        cycle.SlotAt((int)(tour.Day ?? Weekday.Mon), tour.Start);

    public static IEnumerable<int> SlotsOf(Cycle cycle, ScheduledTour tour) =>
        cycle.Run(FirstSlot(cycle, tour), cycle.SlotsIn(tour.Hours));

    public static IEnumerable<int> SlotsOf(Cycle cycle, ScheduledTour tour, ScheduledMeal meal) =>
        cycle.Run(
            FirstSlot(cycle, tour) + (meal.Start.Since(tour.Start) / cycle.SlotMinutes),
            meal.Minutes.GetValueOrDefault() / cycle.SlotMinutes
        );
}
