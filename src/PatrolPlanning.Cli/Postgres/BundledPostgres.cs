using System.Formats.Tar;
using System.IO.Compression;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>The server that bundle.sh put in the tool's Linux package.</summary>
internal static class BundledPostgres
{
    /// <summary>Null if this build of the tool carries no server of the wanted version.</summary>
    public static async Task<string?> UnpackAsync(WantedPostgres wanted, PostgresPlaces places)
    {
        if (CondaPostgres.PinFor(wanted) is not { } version)
            return null;
        var archive = Path.Combine(places.Bundle, $"postgresql-{version}.tar.gz");
        if (!File.Exists(archive))
            return null;
        var cache = new PostgresCache(places.Cache);
        return await cache.GetAsync($"bundled-{version}", wanted, (folder, _) => ExtractAsync(archive, folder));
    }

    private static async Task<string> ExtractAsync(string archive, string folder)
    {
        try
        {
            await using var tar = new GZipStream(File.OpenRead(archive), CompressionMode.Decompress);
            await TarFile.ExtractToDirectoryAsync(tar, folder, overwriteFiles: false);
            CondaPrefix.Relocate(folder);
            return Path.Combine(folder, "bin");
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new FetchException($"{archive} is damaged.");
        }
    }
}
