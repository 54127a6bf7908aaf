using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>A seeded discrete-event simulation of a schedule, on random calls or on real ones. It shares no mathematics with the queue model.</summary>
internal sealed class Simulator
{
    private const long MostCalls = 400_000_000;
    private readonly Plan plan;
    private readonly SimulationOptions options;
    private readonly SlotLoad[] loads;
    private readonly int[] onDuty;
    private readonly Xoshiro256StarStar random;
    private readonly Dispatcher dispatcher;
    private readonly IReadOnlyList<string> priorities;
    private readonly double[] priorityShares;
    private readonly double[] carShares;
    private readonly CancellationToken abandon;
    private long slotsPassed;
    private long calls;

    public Simulator(Plan plan, Schedule schedule, SimulationOptions options, CancellationToken abandon = default)
    {
        this.abandon = abandon;
        PlanRules.Enforce(plan);
        schedule = ScheduleRules.Complete(plan, schedule);
        (this.plan, this.options, loads, onDuty) = (
            plan,
            options,
            SlotLoad.Of(plan),
            Duty.Of(plan.Cycle, schedule).OnDuty
        );
        (random, priorityShares, carShares) = (
            new Xoshiro256StarStar(options.Seed, threadSafe: false),
            [.. options.Priorities],
            [.. options.CarsPerCall]
        );
        priorities = options.Replay is { } replay
            ? [.. replay.Priorities.DefaultIfEmpty("all")]
            : [.. priorityShares.Select((_, i) => $"{i + 1}")];
        dispatcher = new Dispatcher(plan, schedule, priorities.Count + 1, options.FinishCalls, random);
    }

    public SimulationResult Run(Action<string>? progress = null, CancellationToken stop = default)
    {
        var (seen, converged) = options.Replay is { } replay ? (Replay(replay), true) : RandomCalls(progress, stop);
        var (queue, cycle) = (PeriodicQueue.Solve(loads, onDuty, [], abandon), plan.Cycle);
        double?[] analytic =
        [
            .. loads.Select(
                (load, slot) =>
                    queue is null ? (double?)null : Measure.Delay.Of(queue.Slots[slot].Average, load, onDuty[slot])
            ),
        ];
        var cycles = options.Replay is { Calls: var real }
            ? Math.Max(1, real.Select(call => (int)(call.Hour / 24)).Distinct().Count()) / (double)cycle.Days
            : seen.Cycles;
        return new SimulationResult(
            options.Seed,
            seen.Cycles,
            converged,
            seen.Service(loads.Length, byTime: false),
            queue is null
                ? null
                : loads.Select((load, slot) => load.CallRate * analytic[slot]).Sum()
                    / Math.Max(1e-300, loads.Sum(load => load.CallRate)),
            dispatcher.OvertimeHours / cycles,
            dispatcher.LateMealHours / cycles,
            [
                .. priorities
                    .Select((name, i) => new SimulatedPriority(name, seen.Service(loads.Length + 1 + i, byTime: false)))
                    .Where(priority => priority.Calls > 0),
            ],
            [
                .. loads.Select(
                    (_, slot) =>
                        new SimulatedSlot(
                            cycle.DayOf(slot),
                            cycle.TimeOf(slot),
                            onDuty[slot],
                            analytic[slot],
                            seen.Service(slot, byTime: options.Replay is null)
                        )
                ),
            ]
        );
    }

    private (Observations, bool) RandomCalls(Action<string>? progress, CancellationToken stop)
    {
        var carsPerCall = carShares.Select((share, i) => share * (i + 1)).Sum();
        SlotLoad[] lifted =
        [
            .. loads.Select(load =>
                load with
                {
                    CallRate =
                        load.CallRate
                        * carsPerCall
                        * (
                            ((options.ObservedMinutes?.Average() * load.ServiceRate / 60) ?? 1)
                            + (options.TravelMinutes * load.ServiceRate / 60)
                        ),
                }
            ),
        ];
        if (PeriodicQueue.Utilisation(lifted, onDuty) >= 1 - 1e-9)
            throw new NoScheduleException(
                new NoSchedule(
                    NoScheduleKind.Overloaded,
                    "The schedule is overloaded: these calls take more car time than it has, so the queue grows without end. Add cars.",
                    [],
                    []
                )
            );

        var batch = Math.Max(plan.Cycle.IsWeek ? 4 : 20, (int)(20 / loads.Sum(load => load.ServiceRate * load.Hours)));
        for (var warmUp = 0; warmUp < batch; warmUp++)
            RandomCycle();
        var seen = dispatcher.Seen = new Observations(loads.Length + 2 + priorities.Count, batch);
        while (true)
        {
            RandomCycle();
            var spent = calls + slotsPassed > MostCalls || stop.IsCancellationRequested;
            seen.EndCycle(last: spent);
            if (spent)
                return (seen, false);
            if (!seen.AtBatchEnd)
                continue;
            var widest = Enumerable.Range(0, loads.Length).Max(slot => seen.Delay(slot, byTime: true).Margin);
            if (widest < options.Margin && seen.BatchesAreApart(loads.Length))
                return (seen, true);
            progress?.Invoke($"{Words.Count(calls, "call")}; widest margin {Words.Number(widest)}");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RandomCycle()
    {
        for (var slot = 0; slot < loads.Length; slot++)
        {
            var (load, hour) = (loads[slot], slotsPassed++ * loads[slot].Hours);
            var (end, travel, apart) = (
                hour + load.Hours,
                options.TravelMinutes * load.ServiceRate / 60,
                1 / load.CallRate
            );
            abandon.ThrowIfCancellationRequested();
            dispatcher.BeginSlot(slot);
            while ((hour += Exponential() * apart) < end)
            {
                dispatcher.Advance(hour);
                var priority = Pick(priorityShares);
                for (int car = 0, last = Pick(carShares); car <= last; car++)
                    dispatcher.Request(Work(load) + travel, priority, priority, first: car == 0);
                calls++;
            }

            dispatcher.EndSlot(end);
        }
    }

    /// <summary>A call with no recorded length gets one drawn from the others, or from the plan if there are none.</summary>
    private Observations Replay(RecordedCalls replay)
    {
        if (onDuty.Max() == 0)
            throw new NoScheduleException(
                new NoSchedule(
                    NoScheduleKind.Overloaded,
                    "The schedule has no cars, so no call is ever answered. Add cars.",
                    [],
                    []
                )
            );
        var seen = dispatcher.Seen = new Observations(loads.Length + 2 + priorities.Count, 1);
        float[] known = [.. replay.Calls.Select(call => call.Minutes).Where(minutes => minutes > 0)];
        var ranks = RanksOf(priorities);
        for (
            var next = 0;
            next < replay.Calls.Count || dispatcher.HasQueue;
            seen.EndCycle(last: next == replay.Calls.Count && !dispatcher.HasQueue)
        )
        {
            foreach (var (slot, load) in loads.Index())
            {
                var (end, perMinute) = (++slotsPassed * load.Hours, load.ServiceRate / 60);
                dispatcher.BeginSlot(slot);
                for (; next < replay.Calls.Count && replay.Calls[next] is var call && call.Hour < end; next++)
                {
                    dispatcher.Advance(call.Hour);
                    var work =
                        call.Minutes > 0 ? call.Minutes * perMinute
                        : known.Length > 0 ? known[random.Next(known.Length)] * perMinute
                        : Work(load);
                    for (var car = 0; car < call.Cars; car++)
                        dispatcher.Request(
                            (car == 0 || call.Minutes == 0 ? work : call.ExtraMinutes / (call.Cars - 1) * perMinute)
                                + (options.TravelMinutes * perMinute),
                            ranks[call.Priority],
                            call.Priority,
                            first: car == 0
                        );
                }

                dispatcher.EndSlot(end);
            }
        }

        return seen;
    }

    /// <summary>Priorities that the order leaves out come last, together.</summary>
    private int[] RanksOf(IReadOnlyList<string> names)
    {
        List<string> order = [.. options.PriorityOrder.Distinct(StringComparer.OrdinalIgnoreCase)];
        if (order.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
            throw new BadInputException(
                "--priority-order",
                $"No call has the priority {unknown}. The file has {Words.List(names, 20)}."
            );
        return
        [
            .. names.Select(name =>
                order.FindIndex(listed => listed.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var rank
                    ? rank
                    : order.Count
            ),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Exponential() => -Math.Log(1 - random.NextDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pick(double[] shares)
    {
        var picked = 0;
        if (shares.Length > 1)
            for (var left = random.NextDouble(); picked < shares.Length - 1 && (left -= shares[picked]) >= 0; )
                picked++;
        return picked;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Work(in SlotLoad load) =>
        options.ObservedMinutes is { } minutes ? minutes[random.Next(minutes.Count)] * load.ServiceRate / 60
        : options.LognormalSpread is { } spread && Math.Log(1 + (spread * spread)) is var variance
            ? LogNormal.Sample(random, -variance / 2, Math.Sqrt(variance))
        : Exponential();
}
