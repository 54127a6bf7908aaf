namespace PatrolPlanning.Benchmarks;

/// <summary>Writes generated plans as files, and reads each back as `patrol` would. It solves none.</summary>
internal static class PlanWriting
{
    public static Task RunAsync(string[] arguments)
    {
        if (arguments is not [var folder, _, _])
            throw new ArgumentException("Give a directory, the first seed and how many plans, as in `plans 1 200`.");

        Directory.CreateDirectory(folder);
        foreach (var seed in Seeds.From(arguments[1..]))
        {
            var path = Path.Combine(folder, $"{seed:000}.json");
            File.WriteAllText(path, PlanFile.Write(PlanGenerator.Generate(seed)));
            var plan = PlanFile.Read(File.ReadAllBytes(path));
            var ways = Words.Count(Loosenings.Of(plan).Count, "loosening");
            Console.WriteLine($"{Path.GetFileName(path)}: {PlanWords.Describe(plan)}; {ways}");
        }

        return Task.CompletedTask;
    }
}
