using System.Runtime.CompilerServices;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>
/// The precinct's cars and waiting calls, moved on from event to event. A call's length is held as work, in mean calls, which
/// is done at the service rate of the moment: so the rate in force applies to all calls in progress, as in the model.
/// </summary>
internal sealed class Dispatcher
{
    private const int LongestQueue = 3_000_000;
    private readonly SlotLoad[] loads;
    private readonly int[] onDuty;
    private readonly ILookup<int, (int Cars, int MealSlots)> leaving;
    private readonly BusyCars busy;
    private readonly Random random;
    private readonly bool finishCalls;
    private readonly Queue<(double Since, double Work, int Slot, int Label)>[] waiting;
    private readonly Stack<double>[] interrupted;
    private readonly PriorityQueue<double, long> lateFromMeal = new();
    private (int Slot, long Passed, int Cars, int Queued, double Rate, double Hour, double Work, double AllBusy) now;

    public Dispatcher(Plan plan, Schedule schedule, int priorities, bool finishCalls, Random random)
    {
        var cycle = plan.Cycle;
        (loads, onDuty, this.random, this.finishCalls) = (
            SlotLoad.Of(plan),
            Duty.Of(cycle, schedule).OnDuty,
            random,
            finishCalls
        );
        busy = new BusyCars(onDuty.Max());
        waiting = [.. Enumerable.Range(0, priorities).Select(_ => new Queue<(double, double, int, int)>())];
        interrupted = [.. waiting.Select(_ => new Stack<double>())];
        leaving = (
            schedule.Tours?.SelectMany(tour => Departures(cycle, tour))
            ?? onDuty.Select((cars, slot) => (Slot: slot, Cars: onDuty[cycle.Wrap(slot - 1)] - cars, MealSlots: 0))
        )
            .Where(group => group.Cars > 0)
            .ToLookup(group => group.Slot, group => (group.Cars, group.MealSlots));
    }

    /// <summary>Null while the queue is warming up.</summary>
    public Observations? Seen { get; set; }

    public double OvertimeHours { get; private set; }

    public double LateMealHours { get; private set; }

    public bool HasQueue => now.Queued > 0;

    public void BeginSlot(int slot)
    {
        var before = now.Cars;
        (now.Slot, now.Cars, now.Rate, now.AllBusy) = (slot, onDuty[slot], loads[slot].ServiceRate, 0);
        now.Passed++;
        if (finishCalls)
            ChangeCars(before);
        while (busy.Count > now.Cars)
        {
            var (free, priority) = busy.RemoveAt(random.Next(busy.Count));
            interrupted[priority].Push(free - now.Work);
            now.Queued++;
        }

        while (now.Queued > 0 && busy.Count < now.Cars)
            Dispatch();
        if (now.Queued > LongestQueue)
            throw new NoScheduleException(
                new NoSchedule(
                    NoScheduleKind.Overloaded,
                    "With these options the schedule is overloaded, and its queue grows without end. Add cars.",
                    [],
                    []
                )
            );
    }

    public void EndSlot(double hour)
    {
        Advance(hour);
        Seen?.Busy(now.Slot, Math.Min(1, now.AllBusy / loads[now.Slot].Hours));
    }

    /// <summary>Asks for one car now. Only a call's first car counts as a wait; others come as they are free. It is reported under its label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Request(double work, int priority, int label, bool first)
    {
        if (busy.Count >= now.Cars)
        {
            waiting[priority].Enqueue((now.Hour, work, first && Seen is not null ? now.Slot : -1, label));
            now.Queued++;
            return;
        }

        busy.Add(now.Work + work, priority);
        if (!first || Seen is not { } seen)
            return;
        seen.Answered(now.Slot);
        seen.Answered(loads.Length);
        seen.Answered(loads.Length + 1 + label);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(double hour)
    {
        var work = now.Work + ((hour - now.Hour) * now.Rate);
        while (busy.Next <= work)
        {
            if (busy.Count >= now.Cars)
                Pass(now.Hour + ((busy.Next - now.Work) / now.Rate), busy.Next);
            busy.RemoveAt(0);
            if (now.Queued > 0)
                Dispatch();
        }

        Pass(hour, work);
    }

    private static IEnumerable<(int Slot, int Cars, int MealSlots)> Departures(Cycle cycle, ScheduledTour tour)
    {
        var (first, length, staying) = (Duty.FirstSlot(cycle, tour), cycle.SlotsIn(tour.Hours), tour.Cars);
        foreach (var meal in tour.Meals)
        {
            // A meal that opens a tour is a late start, and one that closes it an early end.
            int offset = meal.Start.Since(tour.Start) / cycle.SlotMinutes,
                slots = meal.Minutes.GetValueOrDefault() / cycle.SlotMinutes;
            if (offset + slots == length)
                staying -= meal.Cars;
            if (offset > 0)
                yield return (cycle.Wrap(first + offset), meal.Cars, offset + slots == length ? 0 : slots);
        }

        yield return (cycle.Wrap(first + length), staying, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass(double hour, double work) =>
        (now.AllBusy, now.Hour, now.Work) = (now.AllBusy + (busy.Count >= now.Cars ? hour - now.Hour : 0), hour, work);

    /// <summary>A leaving car is any one of those on duty. If it is on a call it finishes: as overtime, or before a meal from which it then returns late.</summary>
    private void ChangeCars(int cars)
    {
        foreach (var (count, mealSlots) in leaving[now.Slot])
        {
            for (var i = 0; i < count && cars > 0; i++)
            {
                if (random.Next(cars--) is var car && car >= busy.Count)
                    continue;
                var left = busy.RemoveAt(car).Free - now.Work;
                if (mealSlots > 0)
                    lateFromMeal.Enqueue(left, now.Passed + mealSlots);
                if (Seen is not null)
                    (OvertimeHours, LateMealHours) = (
                        OvertimeHours + (mealSlots > 0 ? 0 : left / now.Rate),
                        LateMealHours + (mealSlots > 0 ? left / now.Rate : 0)
                    );
            }
        }

        while (lateFromMeal.TryPeek(out _, out var due) && due <= now.Passed && lateFromMeal.Dequeue() is var late)
        {
            if (busy.Count < now.Cars)
                busy.Add(now.Work + late, 0);
        }
    }

    private void Dispatch()
    {
        var priority = 0;
        while (interrupted[priority].Count + waiting[priority].Count == 0)
            priority++;
        now.Queued--;
        var (since, work, slot, label) = interrupted[priority].TryPop(out var left)
            ? (0, left, -1, 0)
            : waiting[priority].Dequeue();
        busy.Add(now.Work + work, priority);
        if (slot < 0 || Seen is not { } seen)
            return;
        foreach (var group in (ReadOnlySpan<int>)[slot, loads.Length, loads.Length + 1 + label])
            seen.Delayed(group, now.Hour - since);
    }
}
