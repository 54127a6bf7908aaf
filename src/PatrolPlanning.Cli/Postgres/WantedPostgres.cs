using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>The PostgreSQL that a data folder needs.</summary>
/// <param name="Major">The version that made the data, since no other opens it. Null if there is none yet.</param>
internal sealed partial record WantedPostgres(int? Major)
{
    public const int OldestMajor = 15;
    public const int UsualMajor = 17;

    public static IReadOnlyList<string> ProgramNames { get; } = ["initdb", "pg_ctl", "postgres"];

    public static WantedPostgres ForData(string dataFolder)
    {
        var file = Path.Combine(dataFolder, "PG_VERSION");
        if (!File.Exists(file))
            return new WantedPostgres(Major: null);
        if (int.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out var major))
            return new(major);
        throw new BadInputException(file, "It should hold a version, such as 17. Restore a backup to a new folder.");
    }

    public bool Accepts(int major) => Major is null ? major >= OldestMajor : major == Major;

    /// <summary>Whether the folder holds the server's programs, at such a version, and they run here.</summary>
    public async Task<bool> IsInAsync(string bin)
    {
        var majors = await Task.WhenAll(ProgramNames.Select(name => MajorOfAsync(bin, name)));
        return majors.All(major => major is { } found && Accepts(found));
    }

    public override string ToString() => Major is null ? $"PostgreSQL {OldestMajor} or later" : $"PostgreSQL {Major}";

    private static async Task<int?> MajorOfAsync(string bin, string name)
    {
        if (Programs.FindIn([bin], name) is not { } program)
            return null;
        try
        {
            var run = await Programs.RunAsync([program, "--version"]);
            var version = VersionLine().Match(run.Output);
            return version.Success ? int.Parse(version.Groups[1].Value, CultureInfo.InvariantCulture) : null;
        }
        catch (Win32Exception)
        {
            // It is not executable, or is built for another platform.
            return null;
        }
    }

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,4})")]
    private static partial Regex VersionLine();
}
