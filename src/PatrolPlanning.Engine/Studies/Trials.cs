using System.Collections.Concurrent;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>A variant of a plan and its result, which is null where it has no schedule.</summary>
internal sealed record Trial(Plan Plan, PlanResult? Result)
{
    public double Cost => Result?.CarHours ?? double.MaxValue;

    public string? Starts =>
        Result?.Tours is { } tours
            ? string.Join(' ', tours.Select(tour => tour.Start).Distinct().OrderBy(start => start.Minutes))
            : null;

    public StudyRow Row(object cells) => new(cells, Result is null ? null : new Adoption(Plan));
}

/// <summary>Solves a study's variants on every core, and the changes that several studies make to a plan.</summary>
internal static class Trials
{
    public static StudyColumn[] Costs { get; } =
    [new("cars", "Cars"), new("carHours", "Car-hours"), new("optimal", "Proved")];

    public static TResult[] Each<T, TResult>(this StudyRequest request, IEnumerable<T> source, Func<T, TResult> work)
    {
        var items = source.ToArray();
        var results = new TResult[items.Length];
        var waiting = new ConcurrentQueue<int>(Enumerable.Range(0, items.Length));
        var done = 0;
        void TakeTurns()
        {
            try
            {
                while (waiting.TryDequeue(out var i))
                {
                    request.Stop.ThrowIfCancellationRequested();
                    results[i] = work(items[i]);
                    var finished = Interlocked.Increment(ref done);
                    request.Progress?.Invoke($"{finished} of {items.Length}");
                }
            }
            finally
            {
                waiting.Clear();
            }
        }

        // Threads of their own: minutes of work on the shared pool would starve a service's requests.
        var threads = Enumerable
            .Range(0, Math.Min(Environment.ProcessorCount, items.Length))
            .Select(_ =>
                Task.Factory.StartNew(
                    TakeTurns,
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            );
        Task.WhenAll(threads).GetAwaiter().GetResult();
        return results;
    }

    public static Trial[] Solve(this StudyRequest request, IEnumerable<Plan> plans) =>
        request.Each(plans, plan => request.Solve(plan));

    public static Trial Solve(this StudyRequest request, Plan plan, int[]? likeDays = null) =>
        new(
            plan,
            OrNull(() => Planner.Solve(plan, request.SolveOptions with { BreakTies = false, LikeDays = likeDays }))
        );

    public static PlanResult Evaluate(this StudyRequest request, Plan plan, Schedule schedule) =>
        Planner.Evaluate(plan, schedule, cancel: request.Abandon);

    public static PlanResult? OrNull(Func<PlanResult> find)
    {
        try
        {
            return find();
        }
        catch (NoScheduleException)
        {
            return null;
        }
    }

    /// <summary>The schedule in hand, or else the plan's own, which must be given as tours.</summary>
    public static PlanResult InHand(this StudyRequest request) =>
        (
            request.Schedule is { } schedule
                ? request.Evaluate(request.Plan, schedule)
                : Planner.Solve(request.Plan, request.SolveOptions)
        )
            is { Tours.Count: > 0 } result
            ? result
            : throw new BadInputException("schedule", "This study needs a schedule with tours.");

    /// <summary>A study of how many cars something takes cannot keep a limit on them.</summary>
    public static Plan Unlimited(this Plan plan) =>
        plan with
        {
            Objective = Objective.FewestCarHours,
            Constraints = plan.Constraints with { MaxCars = null },
        };

    public static Plan WithTarget(this Plan plan, double delay) =>
        plan with
        {
            Requirements = plan.Requirements with { MaxDelayProbability = delay },
        };

    public static Plan WithCars(this Plan plan, int cars) =>
        plan with
        {
            Objective = Objective.BestService,
            Constraints = plan.Constraints with { MaxCars = cars },
        };

    public static Plan WithDemand(this Plan plan, Func<double, int, double> calls, double longer = 1) =>
        plan with
        {
            Demand = new Demand
            {
                CallsPerHour = [.. plan.Demand.CallsPerHour.Select((rate, i) => Math.Round(calls(rate, i), 6))],
                ServiceMinutes = [.. plan.Demand.ServiceMinutes.Select(minutes => Math.Round(minutes * longer, 6))],
            },
        };

    /// <summary>The plan with one rule for each tour length, all on these starts.</summary>
    public static Plan WithStarts(this Plan plan, IEnumerable<ClockTime> starts, int? most) =>
        plan with
        {
            Constraints = plan.Constraints with
            {
                MaxStartTimes = most,
                Tours =
                [
                    .. plan
                        .Constraints.Tours.DistinctBy(rule => rule.Hours)
                        .Select(rule => rule with { Starts = [.. starts] }),
                ],
            },
        };

    /// <summary>Every whole hour, and any other start that the plan lists.</summary>
    public static ClockTime[] AnyHour(this Plan plan) =>
        [
            .. Enumerable
                .Range(0, 24)
                .Select(hour => new ClockTime(hour))
                .Union(plan.ListedStarts())
                .OrderBy(start => start.Minutes),
        ];

    public static ClockTime[] ListedStarts(this Plan plan) =>
        [.. plan.Constraints.Tours.SelectMany(rule => rule.Starts ?? []).Distinct()];

    /// <summary>The start times that the plan may use at once; null for no limit.</summary>
    public static int? StartCount(this Plan plan) =>
        plan.Constraints.MaxStartTimes
        ?? (plan.Constraints.Tours.Any(rule => rule.Starts is null) ? null : plan.ListedStarts().Length);

    public static string Cars(this Trial trial) =>
        trial.Result is { } result
            ? $"{Words.Count(result.Cars ?? 0, "car")} ({Words.Count(result.CarHours, "car-hour")})"
            : "no schedule";

    /// <summary>The share of all callers who find every car busy.</summary>
    public static double Delayed(this PlanResult result) =>
        result.Slots.Sum(slot => slot.CallsPerHour * slot.DelayProbability)
        / Math.Max(1e-300, result.Slots.Sum(slot => slot.CallsPerHour));
}
