namespace PatrolPlanning.Architecture.Tests;

/// <summary>The C# and Razor files that people write, as against those that tools do.</summary>
internal static class Sources
{
    private static readonly string[] ToolFolders = ["/bin/", "/obj/", "/Internal/Generated/", "/../"];

    public static bool IsWritten(string relativePath) =>
        Path.GetExtension(relativePath) is ".cs" or ".cshtml" && !ToolFolders.Any($"/{relativePath}".Contains);

    /// <summary>Paths relative to the folder, which is named from the repository's root.</summary>
    public static IEnumerable<string> Under(string folder)
    {
        var root = Repository.PathOf(folder);
        return Directory
            .EnumerateFiles(root, "*.cs*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(IsWritten);
    }
}
