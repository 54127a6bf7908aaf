using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;
using PatrolPlanning.Engine.Scheduling;

namespace PatrolPlanning.Engine.Evaluation;

/// <summary>Works out the service that one completed schedule gives.</summary>
internal sealed class Evaluator
{
    private readonly Plan plan;
    private readonly Schedule schedule;
    private readonly SlotNeeds needs;
    private readonly Duty duty;
    private readonly PeriodicQueue queue;
    private readonly Measure[] worstOf;
    private readonly CancellationToken cancel;

    public Evaluator(Plan plan, Schedule schedule, CancellationToken cancel)
    {
        (this.plan, this.schedule, this.cancel) = (plan, schedule, cancel);
        (needs, duty) = (new SlotNeeds(plan), Duty.Of(plan.Cycle, schedule));
        worstOf =
        [
            .. needs.Targets.Where(_ => EveryMoment).Select(target => target.Measure).Prepend(Measure.Delay).Distinct(),
        ];
        queue = PeriodicQueue.Solve(needs.Loads, duty.OnDuty, worstOf, cancel)
            ?? throw new NoScheduleException(Overloaded());
    }

    private bool EveryMoment => plan.Requirements.Basis == Basis.EveryMoment;

    private Cycle Cycle => needs.Cycle;

    public PlanResult Result(Proof? proof)
    {
        var meets = queue.Slots.Select((passage, slot) => Meets(passage, slot, duty.OnDuty[slot])).ToArray();
        var binds = Enumerable.Range(0, Cycle.Slots).Select(slot => BindingOf(slot, meets)).ToArray();
        SlotResult[] slots =
        [
            .. Enumerable.Range(0, Cycle.Slots).Select(slot => SlotOf(slot, meets[slot], binds[slot] != Binding.None)),
        ];
        var (tours, carHours) = (schedule.Tours, duty.Out.Sum(cars => (long)cars) * Cycle.SlotHours);
        var (misses, violations) = (Misses(), ConstraintCheck.Violations(plan, needs, schedule, duty));
        var size = tours is null
            ? $"{Words.Count(carHours, "car-hour")} on duty"
            : Words.Count(tours.Sum(tour => tour.Cars), "car");
        return new PlanResult
        {
            Verdict =
                $"{size}; {Service(misses, meets)}{(violations.Count > 0 ? $"; breaks {Words.List(violations.Select(item => item.Constraint).Distinct())}" : "")}",
            Cars = tours?.Sum(tour => tour.Cars),
            CarHours = carHours,
            Optimal = proof?.Optimal ?? false,
            LowerBoundCarHours = proof?.LowerBoundCarHours,
            LowerBoundDelayProbability = proof?.LowerBoundDelayProbability,
            MeetsTarget = misses.Count == 0,
            StartTimes = tours?.DistinctBy(tour => tour.Start).Count(),
            PatrolHours =
                (duty.OnDuty.Sum(cars => (long)cars) - (double)needs.Loads.Sum(slot => (decimal)slot.Load))
                * Cycle.SlotHours,
            WorstDelayProbability = slots.Max(slot => slot.DelayProbability),
            Officers = plan.Staffing?.Officers(carHours, Cycle.Days),
            Tours = tours,
            OnDuty = tours is null ? duty.OnDuty : null,
            Slots = slots,
            Misses = misses,
            Violations = violations,
            Explanation = new Explainer(plan, needs, schedule, slots, binds).Notes(),
            Warnings = PlanRules.Warnings(plan),
        };
    }

    private NoSchedule Overloaded()
    {
        var (calls, capacity) = (
            needs.Loads.Sum(slot => slot.CallRate * slot.Hours),
            needs.Loads.Select((slot, i) => slot.ServiceRate * slot.Hours * duty.OnDuty[i]).Sum()
        );
        var hours = Cycle.Label(slot =>
            needs.Loads[slot].CallRate > 0 && needs.Loads[slot].Load >= duty.OnDuty[slot] * (1 - 1e-9)
        );
        return new NoSchedule(
            NoScheduleKind.Overloaded,
            $"The schedule is overloaded: {Words.Number(calls, "#,0.#")} calls a {(Cycle.IsWeek ? "week" : "day")} come in and its cars can serve {Words.Number(capacity, "#,0.#")}, so the queue grows without end. "
                + $"Add cars in {hours}{(plan.Requirements.Overrides.Count > 0 ? ", raising any override there" : "")}.",
            [],
            []
        );
    }

    private double Judged(Measure measure, SlotPassage passage, int slot, int cars) =>
        EveryMoment
            ? passage.Worst[Array.IndexOf(worstOf, measure)]
            : measure.Of(passage.Average, needs.Loads[slot], cars);

    private bool Meets(SlotPassage passage, int slot, int cars) =>
        needs.Targets.All(target =>
            !needs.Applies(target.Measure, slot) || target.IsMetBy(Judged(target.Measure, passage, slot, cars))
        );

    /// <summary>Takes one car out of the slot and follows the queue, for up to a day, until something misses or the effect fades.</summary>
    private Binding BindingOf(int slot, bool[] meets)
    {
        var cars = duty.OnDuty[slot];
        if (plan.Requirements.Basis == Basis.SteadyState)
            return cars == needs.Required[slot] && cars > 0 ? Binding.Here : Binding.None;
        if (cars == 0 || cars < needs.Least[slot] || !meets[slot])
            return Binding.None;
        if (cars == needs.Least[slot])
            return Binding.Here;
        var state = queue.StartOf(slot);
        foreach (var later in Cycle.Run(slot, Cycle.SlotsPerDay))
        {
            var count = later == slot ? cars - 1 : duty.OnDuty[later];
            var passage = SlotQueue.Pass(
                state,
                needs.Loads[later],
                count,
                queue.Tail,
                EveryMoment ? worstOf : [],
                cancel
            );
            if (meets[later] && !Meets(passage, later, count))
                return later == slot ? Binding.Here : Binding.Later;
            state = passage.End;
            if (!meets[later] || state.DistanceTo(queue.Slots[later].End) < 1e-4)
                break;
        }

        return Binding.None;
    }

    private SlotResult SlotOf(int slot, bool meets, bool binds)
    {
        double Average(Measure measure) => measure.Of(queue.Slots[slot].Average, needs.Loads[slot], duty.OnDuty[slot]);
        var delay = Average(Measure.Delay);
        return new SlotResult
        {
            Day = Cycle.DayOf(slot),
            Start = Cycle.TimeOf(slot),
            CallsPerHour = needs.Loads[slot].CallRate,
            Required = needs.Required[slot],
            OnDuty = duty.OnDuty[slot],
            DelayProbability = duty.OnDuty[slot] == 0 ? 1 : delay,
            PeakDelayProbability = duty.OnDuty[slot] == 0 ? 1 : Math.Max(delay, queue.Slots[slot].Worst[0]),
            QueueProbability = Average(new(MeasureKind.Queue)),
            MeanQueue = Average(new(MeasureKind.MeanQueue)),
            MeanFreeCars = Average(new(MeasureKind.FreeCars)),
            BusyShare = Average(new(MeasureKind.BusyShare)),
            AnsweredWithinShare = plan.Requirements.AnswerWithin is { } within
                ? Average(new(MeasureKind.Answered, within.Minutes))
                : null,
            MeetsTarget = meets,
            Binds = binds,
        };
    }

    private List<TargetMiss> Misses() =>
        [
            .. needs.Targets.SelectMany(target =>
            {
                var values = queue
                    .Slots.Select((passage, slot) => Judged(target.Measure, passage, slot, duty.OnDuty[slot]))
                    .ToArray();
                return Cycle
                    .Runs(slot => needs.Applies(target.Measure, slot) && !target.IsMetBy(values[slot]))
                    .Select(run =>
                    {
                        var worst = Cycle.Run(run.First, run.Length).Select(slot => values[slot]).MaxBy(target.Excess);
                        return new TargetMiss(
                            target.Name,
                            Cycle.Label(run),
                            target.Limit,
                            worst,
                            $"{target.Phrase} from {Cycle.Label(run, " to ")} ({target.Show(worst)})"
                        );
                    });
            }),
        ];

    private string Service(List<TargetMiss> misses, bool[] meets)
    {
        if (misses.Count == 0)
        {
            var when = EveryMoment
                ? "at every moment"
                : $"in every {Cycle.SlotMinutes switch { 60 => "hour", 30 => "half hour", _ => "quarter hour" }}";
            return $"keeps {Words.List(needs.Targets.Select(target => target.Phrase))} {when}{(plan.Requirements.Overrides.Count > 0 ? " that is not overridden" : "")}";
        }

        var worst = misses.MaxBy(miss => Math.Abs(miss.Worst - miss.Limit) / miss.Limit) ?? misses[0];
        return $"misses {worst.Message}{(misses.Count > 1 ? $", and misses for {Words.Count(meets.Count(met => !met) * Cycle.SlotHours, "hour")} in all" : "")}";
    }
}
