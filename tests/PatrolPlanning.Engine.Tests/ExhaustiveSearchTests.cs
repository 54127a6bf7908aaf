using PatrolPlanning.Engine.Queueing;
using PatrolPlanning.Engine.Scheduling;

namespace PatrolPlanning.Engine.Tests;

/// <summary>Small drawn plans, each held against every schedule that could beat the solver's. Nothing here uses a floor, a cut or CP-SAT.</summary>
public class ExhaustiveSearchTests
{
    private const int MostCars = 11;

    public static TheoryData<int> Batches => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_solver_finds_what_exhaustive_search_finds(int batch)
    {
        var (solved, refused) = (0, 0);
        foreach (var seed in Enumerable.Range(batch * 50, 50))
        {
            var plan = Draw(new Random(seed));
            try
            {
                var (schedule, proof) = Planner.FindSchedule(plan, new SolveOptions { BreakTies = seed % 5 == 0 });
                var claimed = Score(plan, schedule);
                Assert.True(proof.Optimal && claimed is not null, $"seed {seed}");
                var cheaper = plan.Objective == Objective.BestService ? double.MaxValue : claimed.Value - 0.1;
                Assert.True(
                    Schedules(plan, cheaper, plan.Constraints.MaxCars ?? int.MaxValue)
                        .All(other => !(Score(plan, other) < claimed - 2e-6)),
                    $"seed {seed}"
                );
                solved++;
            }
            catch (NoScheduleException none)
            {
                Assert.True(none.Reason.Kind != NoScheduleKind.Undecided, $"seed {seed}");
                Assert.True(
                    Schedules(plan, double.MaxValue, plan.Constraints.MaxCars ?? MostCars * plan.Cycle.Days)
                        .All(other => Score(plan, other) is null),
                    $"seed {seed}"
                );
                refused++;
            }
        }

        Assert.True(
            solved >= 25 && refused >= 2,
            $"{solved} solved and {refused} refused: the draw no longer tests both."
        );
    }

    private static Plan Draw(Random random)
    {
        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
        var (week, bestService, first) = (random.Next(8) == 0, random.Next(6) == 0, random.Next(24));
        MealRule? Meal() => week ? null : Pick<MealRule?>(null, new(60, [3, 6]), new(60, [4, 5]));
        TourRule Tour(int hours, MealRule? meal, params int[] starts) =>
            Sample.Tours(hours, [.. starts.Select(start => start + first)]) with
            {
                Meal = meal,
            };
        var targets = Pick(1, 1, 1, 2, 4, 8, 16, 32, random.Next(1, 64));
        T? Target<T>(int bit, T value) => (targets & bit) != 0 ? value : default;
        return new Plan
        {
            SlotMinutes = week ? 60 : Pick(60, 60, 60, 30),
            Objective = bestService ? Objective.BestService : Objective.FewestCarHours,
            Demand = new Demand
            {
                CallsPerHour =
                [
                    .. Enumerable
                        .Range(0, week ? 168 : 24)
                        .Select(_ => Pick(0, 0.3, 0.6, 1, 1.2, 2) * random.NextDouble()),
                ],
                ServiceMinutes =
                    random.Next(3) == 0
                        ? [.. Enumerable.Range(0, week ? 168 : 24).Select(_ => Pick(20.0, 40, 70))]
                        : [Pick(20.0, 40, 70)],
            },
            Requirements = new Requirements
            {
                Basis = Pick(Basis.SteadyState, Basis.SlotAverage, Basis.SlotAverage, Basis.EveryMoment),
                MaxDelayProbability = Target<double?>(1, Pick(0.15, 0.3, 0.45)),
                MaxQueueProbability = Target<double?>(2, Pick(0.05, 0.15)),
                MaxMeanQueue = Target<double?>(4, Pick(0.08, 0.3)),
                MinFreeCars = Target<double?>(8, Pick(0.6, 1.3)),
                MaxBusyShare = Target<double?>(16, Pick(0.35, 0.55)),
                AnswerWithin = Target(32, new AnswerWithin(Pick(5, 20), Pick(0.7, 0.9))),
                MinCars = Pick(1, 1, 1, 2, 0),
                Overrides =
                    random.Next(4) == 0 && random.Next(24) is var from
                        ? [new(new(from), new(from + Pick(1, 3)), Pick(0, 1, 3), "Drawn")]
                        : [],
            },
            Constraints = new Constraints
            {
                Tours = Pick<TourRule[]>(
                    [Tour(12, Meal(), 0, 12), Tour(8, null, 8)],
                    [Tour(12, Meal(), 0, 12), Tour(6, null, 3, 12)],
                    [Tour(8, null, 0, 8, 16), Tour(16, Meal(), 0)],
                    [Tour(14, null, 0, 5, 10, 12, 19)]
                ),
                SameEveryDay = week,
                MaxStartTimes = Pick<int?>(null, null, 2, 3),
                MinCarsPerTour = Pick(1, 1, 1, 2, 3),
                MaxCarsAtOnce = Pick<int?>(null, null, null, 3, 4),
                MaxCars = (bestService ? Pick(4, 5, 6) : Pick<int?>(null, null, null, 5, 7)) * (week ? 7 : 1),
            },
        };
    }

    /// <summary>Every way to put cars on tours and meal times within these totals. In a week, all days alike.</summary>
    private static IEnumerable<Schedule> Schedules(Plan plan, double mostHours, int mostCars)
    {
        var places = plan
            .Constraints.Tours.SelectMany(rule =>
                (rule.Starts ?? []).SelectMany(start =>
                    (
                        rule.Meal is null
                            ?
                            [
                                [],
                            ]
                            : rule.MealOffsets(plan.SlotMinutes)
                                .Select(offset => new[] { start.Plus(offset * plan.SlotMinutes) })
                    ).Select(meals => (rule.Hours, start, meals))
                )
            )
            .ToArray();
        IEnumerable<IEnumerable<ScheduledTour>> From(int i, double hours, int cars) =>
            i == places.Length
                ?
                [
                    [],
                ]
                : Enumerable
                    .Range(0, (int)Math.Min(cars, hours / places[i].Hours) + 1)
                    .SelectMany(count =>
                        From(i + 1, hours - (count * places[i].Hours), cars - count)
                            .Select(rest =>
                                rest.Append(
                                    new ScheduledTour
                                    {
                                        Start = places[i].start,
                                        Hours = places[i].Hours,
                                        Cars = count,
                                        Meals = [.. places[i].meals.Select(meal => new ScheduledMeal(meal, count))],
                                    }
                                )
                            )
                    );
        return From(0, mostHours / plan.Cycle.Days, mostCars / plan.Cycle.Days)
            .Select(tours => ScheduleRules.Complete(plan, new Schedule { Tours = [.. tours] }));
    }

    /// <summary>The objective's value, or null if the schedule is not allowed.</summary>
    private static double? Score(Plan plan, Schedule schedule)
    {
        var (needs, duty, basis) = (
            Needs.GetValue(plan, key => new SlotNeeds(key)),
            Duty.Of(plan.Cycle, schedule),
            plan.Requirements.Basis
        );
        if (
            duty.OnDuty.Zip(needs.Least).Any(slot => slot.First < slot.Second)
            || ConstraintCheck.Violations(plan, needs, schedule, duty).Count > 0
        )
            return null;
        Target[] targets =
            plan.Objective == Objective.BestService
                ? [new(Measure.Delay, BestServiceSearch.LoosestTarget)]
                : needs.Targets;
        var queue =
            basis == Basis.SteadyState
                ? null
                : PeriodicQueue.Solve(
                    needs.Loads,
                    duty.OnDuty,
                    basis == Basis.EveryMoment ? [.. targets.Select(target => target.Measure)] : []
                );
        var worst = 0.0;
        foreach (
            var (slot, (i, target)) in Enumerable
                .Range(0, plan.Cycle.Slots)
                .SelectMany(slot => targets.Index().Select(pair => (slot, pair)))
        )
        {
            if (!needs.Applies(target.Measure, slot))
                continue;
            var (load, cars) = (needs.Loads[slot], duty.OnDuty[slot]);
            var value =
                basis == Basis.SteadyState ? (cars > load.Load ? target.Measure.Steady(load, cars) : double.NaN)
                : queue is null ? double.NaN
                : basis == Basis.EveryMoment ? queue.Slots[slot].Worst[i]
                : target.Measure.Of(queue.Slots[slot].Average, load, cars);
            if (!target.IsMetBy(value))
                return null;
            worst = Math.Max(worst, value);
        }

        return plan.Objective == Objective.BestService ? worst : duty.Out.Sum() * plan.Cycle.SlotHours;
    }

    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<Plan, SlotNeeds> Needs = [];
}
