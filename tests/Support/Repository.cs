namespace PatrolPlanning.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = Find(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    public static string Example(string name) => PathOf($"docs/examples/{name}.json");

    private static string Find(string? folder) => folder is null ? throw new InvalidOperationException("Run this inside the checkout.")
        : File.Exists(Path.Combine(folder, "PatrolPlanning.sln")) ? folder : Find(Path.GetDirectoryName(folder));
}
