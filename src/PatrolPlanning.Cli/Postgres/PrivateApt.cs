using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>
/// apt with the machine's sources and keys, but package lists of its own. So it needs no root, changes nothing
/// outside its folder, and does not mind if the machine's lists are empty or stale.
/// </summary>
internal sealed partial class PrivateApt(string aptGet, string aptCache, string folder)
{
    // The hooks are cleared because they act on the machine's own lists and caches.
    private const string Settings = """
        #clear APT::Update::Pre-Invoke;
        #clear APT::Update::Post-Invoke;
        #clear APT::Update::Post-Invoke-Success;
        Acquire::Languages "none";
        Acquire::IndexTargets::deb::DEP-11::DefaultEnabled "false";
        Debug::NoLocking "true";

        """;

    private string? updateFailure;

    private string SettingsFile => Path.Combine(folder, "apt.conf");

    private string Lists => Path.Combine(folder, "lists");

    public async Task UpdateAsync()
    {
        Directory.CreateDirectory(Path.Combine(Lists, "partial"));
        await File.WriteAllTextAsync(SettingsFile, Settings);

        // One broken source need not matter, so the failure is told only if the server is not in the others.
        var update = await FetchStep.TryAsync(Describe(aptGet, ["update", "-qq", "-oAPT::Update::Error-Mode=any"]));
        updateFailure = update.Succeeded ? null : update.Output;
    }

    /// <summary>The major version of the distribution's server that suits the data.</summary>
    public async Task<int> ServerMajorAsync(WantedPostgres wanted)
    {
        string[] search = ["search", "--names-only", "^postgresql-[0-9]+$"];
        var listing = await FetchStep.RunAsync(Describe(aptCache, search));
        var majors = ServerPackage()
            .Matches(listing)
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .Where(wanted.Accepts)
            .ToList();
        if (majors.Contains(WantedPostgres.UsualMajor))
            return WantedPostgres.UsualMajor;
        if (majors.Count > 0)
            return majors.Max();
        if (updateFailure is not null)
            throw FetchStep.Failure(aptGet, updateFailure);
        throw new NotPackagedException($"apt's sources have no {wanted}.");
    }

    /// <summary>The packages that installing this one would add to the machine, or upgrade.</summary>
    public async Task<IEnumerable<string>> LackingForAsync(string package)
    {
        string[] simulate = ["install", "--simulate", "--no-install-recommends", package];
        var plan = await FetchStep.RunAsync(Describe(aptGet, simulate));
        return PlannedInstall().Matches(plan).Select(match => match.Groups[1].Value);
    }

    /// <summary>Returns the files, which apt has checked against the signed lists.</summary>
    public async Task<string[]> DownloadAsync(IEnumerable<string> packages)
    {
        await FetchStep.RunAsync(Describe(aptGet, ["download", "-qq", .. packages]));
        return Directory.GetFiles(folder, "*.deb");
    }

    private ProcessStartInfo Describe(string program, string[] arguments)
    {
        string[] options = ["-c", SettingsFile, $"-oDir::State::Lists={Lists}", $"-oDir::Cache={folder}"];
        var start = Programs.Describe([program, .. options, .. arguments], folder);
        start.Environment["LC_ALL"] = "C";
        return start;
    }

    [GeneratedRegex(@"^postgresql-([0-9]{1,4}) ", RegexOptions.Multiline)]
    private static partial Regex ServerPackage();

    [GeneratedRegex(@"^Inst (\S+)", RegexOptions.Multiline)]
    private static partial Regex PlannedInstall();
}
