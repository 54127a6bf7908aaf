namespace PatrolPlanning.Benchmarks;

/// <summary>For each plan in a directory: how good an answer comes at once, and how soon the proof.</summary>
internal static class HardPlanTimes
{
    private const int ShortLimit = 5;
    private const int LongLimit = 30;

    public static async Task RunAsync(string[] arguments)
    {
        if (arguments is not [var folder] || !Directory.Exists(folder))
            throw new ArgumentException("Give a directory of plans, as in `hard docs/examples/squads`.");

        var solvers = Solver.Compared();
        Console.WriteLine(
            $"| Plan | Solver | At a limit of {ShortLimit} | Seconds | × the best cost seen "
                + $"| At a limit of {LongLimit} | Seconds |"
        );
        Console.WriteLine("|---|---|---|---:|---:|---|---:|");
        foreach (var path in Directory.GetFiles(folder, "*.json").Order())
        {
            var rows = new List<(Solver Solver, TimedSolve Short, TimedSolve Long)>();
            foreach (var solver in solvers)
                rows.Add((solver, await solver.SolveAsync(path, ShortLimit), await solver.SolveAsync(path, LongLimit)));

            var best = rows.SelectMany(row => new[] { row.Short, row.Long }).Min(solve => solve.Cost?.Value);
            foreach (var (solver, soon, later) in rows)
            {
                Console.WriteLine(
                    $"| {Path.GetFileNameWithoutExtension(path)} | {solver.Name} | {soon.Answer} | {soon.Seconds:0.0} "
                        + $"| {soon.Cost?.Value / best:0.000} | {later.Answer} | {later.Seconds:0.0} |"
                );
            }
        }
    }
}
