namespace PatrolPlanning.Cli.Postgres;

/// <summary>conda-forge's postgresql, fetched by micromamba, mamba or conda.</summary>
internal static class CondaPostgres
{
    private static readonly string[] Clients = ["micromamba", "mamba", "conda"];

    // One for each major version that may have made a data folder. The project file bundles the usual one.
    private static readonly Dictionary<int, string> Pins = new()
    {
        [15] = "15.18",
        [16] = "16.14",
        [17] = "17.10",
        [18] = "18.6",
    };

    public static string? PinFor(WantedPostgres wanted) =>
        Pins.GetValueOrDefault(wanted.Major ?? WantedPostgres.UsualMajor);

    public static IEnumerable<string> Cached(WantedPostgres wanted, PostgresPlaces places) =>
        PinFor(wanted) is { } version ? new PostgresCache(places.Cache).Finished(CacheName(version)) : [];

    /// <summary>Null if no client is on PATH, or the wanted version has no pin.</summary>
    public static async Task<string?> FetchAsync(WantedPostgres wanted, PostgresPlaces places, TextWriter progress)
    {
        var client = Clients.Select(places.Find).FirstOrDefault(found => found is not null);
        if (client is null || PinFor(wanted) is not { } version)
            return null;
        return await new PostgresCache(places.Cache).GetAsync(CacheName(version), wanted, (folder, scratch) =>
        {
            progress.WriteLine($"Fetching PostgreSQL {version} from conda-forge into {places.Cache}, once.");
            return CreateAsync(client, version, Path.Combine(folder, "prefix"), scratch);
        });
    }

    private static string CacheName(string version) => $"conda-{version}";

    private static async Task<string> CreateAsync(string client, string version, string prefix, string scratch)
    {
        var create = Programs.Describe([
            client,
            "create",
            "--yes",
            "--quiet",
            "--copy",
            "--prefix",
            prefix,
            "--override-channels",
            "--channel",
            "conda-forge",
            $"postgresql=={version}",
        ]);

        // The user's mirrors and proxies apply, but a killed fetch cannot damage their package cache.
        create.Environment["CONDA_PKGS_DIRS"] = scratch;
        await FetchStep.RunAsync(create);
        return OperatingSystem.IsWindows() ? Path.Combine(prefix, "Library", "bin") : Path.Combine(prefix, "bin");
    }
}
