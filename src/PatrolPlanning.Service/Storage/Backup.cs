using System.Data;
using System.IO.Compression;
using System.Text.Json;
using Marten;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Hosting;

namespace PatrolPlanning.Service.Storage;

/// <summary>
/// One zip with the keys and every table as of one snapshot, in COPY's text form, so it needs no PostgreSQL tools and restores
/// to any server version. The queues are left out: the jobs table says what to queue again.
/// </summary>
internal static class Backup
{
    private const string Format = "patrol-backup/1";

    /// <summary>Gives the number of audit records in it.</summary>
    public static async Task<long> WriteAsync(IDocumentStore store, string keysFolder, string path)
    {
        await using var connection = await store.ConnectAsync();
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        var manifest = new Manifest(
            Format,
            Migration.Version,
            await connection.ValueAsync<long>("select count(*) from patrol.audit_records"),
            await TablesAsync(connection)
        );
        await using var file = PrivateFiles.Begin(path);
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            using (var entry = zip.CreateEntry("manifest.json").Open())
                JsonSerializer.Serialize(entry, manifest, PlanJson.Indented);
            foreach (var table in manifest.Tables)
            {
                using var rows = await connection.BeginTextExportAsync($"copy {table} to stdout");
                using var entry = new StreamWriter(zip.CreateEntry($"tables/{table.Name}").Open());
                await CopyAsync(rows, entry);
            }

            // Read after the snapshot, so that the key of every checkpoint in it is here.
            foreach (var key in Directory.Exists(keysFolder) ? Directory.GetFiles(keysFolder, "audit-*") : [])
                zip.CreateEntryFromFile(key, "keys/" + Path.GetFileName(key));
        }

        PrivateFiles.Finish(file, path);
        return manifest.Records;
    }

    /// <summary>Only into a database and a folder that have never been used, so that a restore cannot destroy anything.</summary>
    public static async Task RestoreAsync(IDocumentStore store, string keysFolder, string path)
    {
        try
        {
            using var zip = new ZipArchive(Files.Reading.InputFile.Open(path));
            Stream Entry(string name) => (zip.GetEntry(name) ?? throw new InvalidDataException()).Open();
            var manifest = JsonSerializer.Deserialize<Manifest>(Entry("manifest.json"), PlanJson.Compact);
            if (manifest is not { Format: Format, Schema: <= Migration.Version })
                throw new BadInputException(
                    path,
                    "A newer release made this backup. Install that release to restore it."
                );
            await using var connection = await store.ConnectAsync();
            await using var transaction = await connection.BeginTransactionAsync();
            if (
                await connection.ValueAsync<bool>("select exists (select from patrol.audit_records)")
                || !new Audit.KeyRing(keysFolder).IsEmpty
            )
                throw new BadInputException(
                    "--data",
                    "This database or folder is in use. Restore into a new folder, or an empty database."
                );
            var known = (await TablesAsync(connection)).ToDictionary(table => table.Name, table => table.Columns);
            foreach (var table in manifest.Tables)
            {
                // Names from the file go into SQL only if this database has them.
                if (!known.TryGetValue(table.Name, out var columns) || table.Columns.Except(columns).Any())
                    throw new InvalidDataException();
                using var entry = new StreamReader(Entry($"tables/{table.Name}"));
                await using var rows = await connection.BeginTextImportAsync($"copy {table} from stdin");
                await CopyAsync(entry, rows);
            }

            if (await connection.ValueAsync<long>("select count(*) from patrol.audit_records") != manifest.Records)
                throw new InvalidDataException();
            await connection.RunAsync(
                "select setval('patrol.mt_events_sequence', (select coalesce(max(seq_id), 0) + 1 from patrol.mt_events))"
            );
            await transaction.CommitAsync();
            foreach (
                var key in zip.Entries.Where(entry =>
                    entry.FullName == "keys/" + entry.Name && entry.Name.StartsWith("audit-", StringComparison.Ordinal)
                )
            )
                PrivateFiles.Write(Path.Combine(keysFolder, key.Name), key.Open().CopyTo);
        }
        catch (Exception error)
            when (error is InvalidDataException or JsonException
                || error is PostgresException { SqlState: ['2', '2' or '3', ..] }
            )
        {
            throw new BadInputException(
                path,
                "This is not a whole backup made by `patrol backup`. Copy it again, or use another."
            );
        }
    }

    /// <summary>Streams come first, since events refer to them.</summary>
    private static ValueTask<List<Table>> TablesAsync(NpgsqlConnection connection) =>
        connection.ListAsync(
            """
            select table_name::text, array_agg(column_name::text order by ordinal_position) from information_schema.columns
            where table_schema = 'patrol' and table_name not in ('schema_version', 'mt_event_progression', 'write_probe') and is_generated = 'NEVER'
            group by table_name order by table_name <> 'mt_streams', table_name
            """,
            row => new Table(row.GetString(0), row.GetFieldValue<string[]>(1))
        );

    private static async Task CopyAsync(TextReader from, TextWriter to)
    {
        var buffer = new char[65536];
        for (int count; (count = await from.ReadAsync(buffer)) > 0; )
            await to.WriteAsync(buffer.AsMemory(0, count));
    }

    private sealed record Manifest(string Format, int Schema, long Records, List<Table> Tables);

    private sealed record Table(string Name, string[] Columns)
    {
        public override string ToString() =>
            $"patrol.\"{Name}\" ({string.Join(", ", Columns.Select(column => $"\"{column}\""))})";
    }
}
