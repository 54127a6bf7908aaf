using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>Feeds a dispatcher real calls, and goes on until the last of them has a car.</summary>
internal sealed class ReplayRun(
    IReadOnlyList<RecordedCall> calls,
    SlotLoad[] loads,
    SimulationOptions options,
    Dispatcher dispatcher,
    CallDraws draws,
    ResponseGauge gauge
)
{
    private const int MostPrioritiesNamed = 20;
    private readonly float[] knownMinutes = [.. calls.Select(call => call.Minutes).Where(minutes => minutes > 0)];
    private long slotsPassed;
    private int next;

    private bool IsOver => next == calls.Count && !dispatcher.HasQueue;

    public Observations Run(int[] onDuty, IReadOnlyList<string> priorities)
    {
        if (onDuty.Max() == 0)
            throw Overload.NoCars();

        var ranks = RanksOf(priorities);
        var seen = new Observations(loads.Length, priorities.Count, gauge, cyclesPerBatch: 1);
        dispatcher.Seen = seen;
        while (!IsOver)
        {
            for (var slot = 0; slot < loads.Length; slot++)
                RunSlot(slot, ranks);
            seen.EndCycle(last: IsOver);
        }

        return seen;
    }

    private void RunSlot(int slot, int[] ranks)
    {
        slotsPassed++;
        var end = slotsPassed * loads[slot].Hours;
        dispatcher.BeginSlot(slot);
        while (next < calls.Count && calls[next].Hour < end)
        {
            var call = calls[next];
            Receive(call, ranks[call.Priority], loads[slot]);
            next++;
        }

        dispatcher.EndSlot(end);
    }

    private void Receive(RecordedCall call, int rank, SlotLoad load)
    {
        dispatcher.Advance(call.Hour);
        var perMinute = load.ServiceRate / 60;
        var travel = options.TravelMinutes * perMinute;
        var firstCarsWork = FirstCarsWork(call, load, perMinute);
        for (var car = 0; car < call.Cars; car++)
        {
            var sharesExtraMinutes = car > 0 && call.Minutes != 0;
            var work = sharesExtraMinutes ? call.ExtraMinutes / (call.Cars - 1) * perMinute : firstCarsWork;
            dispatcher.Request(work + travel, rank, label: call.Priority, first: car == 0);
        }
    }

    /// <summary>A call with no recorded length gets one drawn from the others, or else from the plan.</summary>
    private double FirstCarsWork(RecordedCall call, SlotLoad load, double perMinute)
    {
        if (call.Minutes > 0)
            return call.Minutes * perMinute;
        return knownMinutes.Length > 0 ? draws.OneOf(knownMinutes) * perMinute : draws.Work(load);
    }

    /// <summary>Priorities that the order leaves out come last, together.</summary>
    private int[] RanksOf(IReadOnlyList<string> names)
    {
        List<string> order = [.. options.PriorityOrder.Distinct(StringComparer.OrdinalIgnoreCase)];
        if (order.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
            throw new BadInputException(
                "--priority-order",
                $"No call has the priority {unknown}. The file has {Words.List(names, MostPrioritiesNamed)}."
            );

        int RankOf(string name)
        {
            var rank = order.FindIndex(listed => listed.Equals(name, StringComparison.OrdinalIgnoreCase));
            return rank >= 0 ? rank : order.Count;
        }

        return [.. names.Select(RankOf)];
    }
}
