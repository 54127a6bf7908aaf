namespace PatrolPlanning.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = Find(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    public static string Example(string name) => PathOf($"docs/examples/{name}.json");

    private static string Find(string? folder) =>
        folder is null ? throw new InvalidOperationException("Run this inside the checkout.")
        : File.Exists(Path.Combine(folder, "PatrolPlanning.sln")) ? folder
        : Find(Path.GetDirectoryName(folder));
}

/// <summary>A folder that is removed afterwards.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("patrol-");

    public string this[string name] => Path.Combine(folder.FullName, name);

    public void Dispose() => folder.Delete(recursive: true);
}
