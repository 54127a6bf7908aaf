namespace PatrolPlanning.Benchmarks;

/// <summary>Holds the time of runs that end unproved against their limit, from small plans to the largest.</summary>
internal static class LimitTimes
{
    private const double LeastShare = 0.8;
    private const double MostShare = 1.25;
    private const double GraceSeconds = 1;

    private static readonly int[] LimitsTried = [1, 5, 20];

    /// <param name="arguments">Words that a plan's name must hold. With none, all the plans are run.</param>
    public static async Task RunAsync(string[] arguments)
    {
        var all = StubbornPlans.All();
        all.ForEach(PlanRules.Enforce);
        var plans = all.FindAll(plan => arguments.All(word => plan.Name.Contains(word, StringComparison.Ordinal)));
        if (plans.Count == 0)
            throw new ArgumentException($"The plans are: {string.Join("; ", all.Select(plan => plan.Name))}.");

        using var scratch = new Scratch();
        var verdicts = new List<bool>();
        Console.WriteLine("| Plan | Limit | Answer | Seconds | × the limit | Keeps to it |");
        Console.WriteLine("|---|---:|---|---:|---:|---|");
        foreach (var plan in plans)
        {
            File.WriteAllText(scratch["plan.json"], PlanFile.Write(plan));
            foreach (var limit in LimitsTried)
            {
                var solve = await Solver.Current.SolveAsync(scratch["plan.json"], limit);
                var keeps = Keeps(solve, limit);
                if (keeps is { } verdict)
                    verdicts.Add(verdict);
                Console.WriteLine(
                    $"| {plan.Name} | {limit} | {solve.Answer} | {solve.Seconds:0.0} | {solve.Seconds / limit:0.00} "
                        + $"| {keeps} |"
                );
            }
        }

        Console.WriteLine(
            $"\n{verdicts.Count(keeps => keeps)} of {Words.Count(verdicts.Count, "run")} that ended unproved or late "
                + $"took from {LeastShare} times the limit to {MostShare} times it plus {GraceSeconds} s."
        );
    }

    /// <summary>Null for a run that settled the plan in time, and so had no need of its whole limit.</summary>
    private static bool? Keeps(TimedSolve solve, int limit)
    {
        if (solve.Seconds > (MostShare * limit) + GraceSeconds || solve.Ending is Ending.Failed or Ending.Unread)
            return false;
        return solve.Ending is Ending.Proved or Ending.Infeasible ? null : solve.Seconds >= LeastShare * limit;
    }
}
