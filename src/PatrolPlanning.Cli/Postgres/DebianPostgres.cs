using System.Text.RegularExpressions;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>The server of Debian or Ubuntu, unpacked into the cache and not installed.</summary>
internal static partial class DebianPostgres
{
    private const string CachePrefix = "apt-";

    public static IEnumerable<string> Cached(PostgresPlaces places) =>
        new PostgresCache(places.Cache).Finished(CachePrefix + "*");

    /// <summary>Null if this is not a machine with apt.</summary>
    public static async Task<string?> FetchAsync(WantedPostgres wanted, PostgresPlaces places, TextWriter progress)
    {
        if (places.Find("apt-get") is not { } aptGet)
            return null;
        if (places.Find("apt-cache") is not { } aptCache)
            return null;
        if (places.Find("dpkg-deb") is not { } dpkgDeb)
            return null;
        var name = wanted.Major is null ? $"{CachePrefix}default" : $"{CachePrefix}{wanted.Major}";
        return await new PostgresCache(places.Cache).GetAsync(name, wanted, async (folder, scratch) =>
        {
            progress.WriteLine($"Fetching the distribution's PostgreSQL with apt into {places.Cache}, once.");
            var apt = new PrivateApt(aptGet, aptCache, scratch);
            await apt.UpdateAsync();
            var major = await apt.ServerMajorAsync(wanted);
            foreach (var file in await DownloadAsync(apt, $"postgresql-{major}"))
            {
                await FetchStep.RunAsync(Programs.Describe([dpkgDeb, "-x", file, Path.Combine(folder, "root")]));
            }

            return WriteLaunchers(folder, major);
        });
    }

    private static async Task<string[]> DownloadAsync(PrivateApt apt, string server)
    {
        var lacking = await apt.LackingForAsync(server);
        var libraries = lacking.Where(package => Library().IsMatch(package) && !Unwanted().IsMatch(package));
        return await apt.DownloadAsync([server, .. libraries]);
    }

    /// <summary>Debian's programs look only in the system's library folders, so a script starts each.</summary>
    private static string WriteLaunchers(string folder, int major)
    {
        var bin = Directory.CreateDirectory(Path.Combine(folder, "bin")).FullName;
        foreach (var program in WantedPostgres.ProgramNames)
        {
            var launcher = Path.Combine(bin, program);
            File.WriteAllText(
                launcher,
                $$"""
                #!/bin/sh
                root=${0%/*}/../root
                for libraries in "$root"/lib/*-linux-* "$root"/usr/lib/*-linux-*; do
                  export LD_LIBRARY_PATH="$libraries${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
                done
                exec "$root/usr/lib/postgresql/{{major}}/bin/{{program}}" "$@"

                """
            );
            if (OperatingSystem.IsWindows())
                continue;
            File.SetUnixFileMode(launcher, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        return bin;
    }

    [GeneratedRegex("^z?lib")]
    private static partial Regex Library();

    // The C library must be the one that matches the machine's loader. LLVM and Z3 serve only the JIT compiler,
    // which is off, and Perl only Debian's own scripts.
    [GeneratedRegex("^lib(c6|c-|llvm|z3|perl)|-perl$")]
    private static partial Regex Unwanted();
}
