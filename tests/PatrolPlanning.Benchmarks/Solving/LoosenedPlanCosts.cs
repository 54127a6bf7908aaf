namespace PatrolPlanning.Benchmarks;

/// <summary>Solves generated plans and their loosenings at the default limit, to find a dearer answer.</summary>
internal static class LoosenedPlanCosts
{
    public static async Task RunAsync(string[] arguments)
    {
        var seeds = Seeds.From(arguments);
        using var scratch = new Scratch();
        Task<TimedSolve> SolveAsync(Plan plan)
        {
            File.WriteAllText(scratch["plan.json"], PlanFile.Write(plan));
            return Solver.Current.SolveAsync(scratch["plan.json"], limit: null);
        }

        var all = new List<Pair>();
        Console.WriteLine("| Seed | Answer | Loosenings | Unproved | Dearer | Seconds in all |");
        Console.WriteLine("|---:|---|---:|---:|---|---:|");
        foreach (var seed in seeds)
        {
            var plan = PlanGenerator.Generate(seed);
            var original = await SolveAsync(plan);
            var pairs = new List<Pair>();
            foreach (var (change, looser) in original.Cost is null ? [] : Loosenings.Of(plan))
                pairs.Add(new Pair(seed, change, original, await SolveAsync(looser)));

            all.AddRange(pairs);
            var unproved = pairs.Count(pair => pair.Looser.Ending != Ending.Proved);
            var dearer = string.Join("; ", pairs.Where(pair => pair.IsDearer).Select(pair => pair.Change));
            var seconds = original.Seconds + pairs.Sum(pair => pair.Looser.Seconds);
            Console.WriteLine($"| {seed} | {original.Answer} | {pairs.Count} | {unproved} | {dearer} | {seconds:0} |");
        }

        PrintDearer(all);
    }

    private static void PrintDearer(List<Pair> all)
    {
        var dearer = all.Where(pair => pair.IsDearer).ToList();
        Console.WriteLine($"\nThe looser answer is dearer in {dearer.Count} of {Words.Count(all.Count, "pair")}.");
        if (dearer.Count == 0)
            return;

        Console.WriteLine("\n| Seed | Change | Before | After | Plan |");
        Console.WriteLine("|---:|---|---|---|---|");
        foreach (var (seed, change, original, looser) in dearer)
        {
            var plan = PlanWords.Describe(PlanGenerator.Generate(seed));
            Console.WriteLine($"| {seed} | {change} | {original.Answer} | {looser.Answer} | {plan} |");
        }
    }

    private sealed record Pair(int Seed, string Change, TimedSolve Original, TimedSolve Looser)
    {
        /// <summary>Losing the schedule altogether counts too.</summary>
        public bool IsDearer => Original.Cost is { } before && (Looser.Cost?.Exceeds(before) ?? true);
    }
}
