using JasperFx.Resources;
using Marten;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Hosting;

namespace PatrolPlanning.Service.Storage;

/// <summary>Brings a database to this program's schema. A database that is already there is only read, so the service needs no right to change it.</summary>
internal static class Migration
{
    /// <summary>Raise it with any change to the tables, the views' shapes or the set of events.</summary>
    public const int Version = 2;

    private const string OwnTables = """
        create table if not exists patrol.schema_version (version int primary key);
        create table if not exists patrol.audit_records (
            index bigint primary key, stream text, version bigint, type text not null, time timestamptz not null,
            actor text not null, plan text, text text not null, hashes bytea not null, unique (stream, version));
        create index if not exists audit_records_plan on patrol.audit_records (plan, index);
        create table if not exists patrol.audit_checkpoints (
            size bigint not null, root text not null, time text not null, key_id text not null, signature text not null,
            primary key (size, time));
        create unlogged table if not exists patrol.write_probe (filler bytea not null);
        create or replace function patrol.refuse_change() returns trigger language plpgsql as $$
            begin raise exception '% on % is refused: events and audit records are only ever added', tg_op, tg_table_name; end $$;
        create or replace trigger append_only before update or delete or truncate on patrol.audit_records execute function patrol.refuse_change();
        create or replace trigger append_only before update or delete or truncate on patrol.audit_checkpoints execute function patrol.refuse_change();
        create or replace trigger append_only before update or delete or truncate on patrol.mt_events execute function patrol.refuse_change();
        create or replace trigger append_only before delete or truncate on patrol.mt_streams execute function patrol.refuse_change();
        """;

    // Version 1 had a queue for each kind of job. Its jobs are found in their table, so its messages can go.
    private const string JobsInLanes = """
        update patrol.mt_doc_job set data = data || '{"lane": 0}' where data -> 'lane' is null;
        delete from patrol_queues.wolverine_incoming_envelopes where message_type <> 'run-job';
        delete from patrol_queues.wolverine_outgoing_envelopes where message_type <> 'run-job';
        delete from patrol_queues.wolverine_queue_lengthy where message_type <> 'run-job';
        delete from patrol_queues.wolverine_queue_lengthy_scheduled where message_type <> 'run-job';
        drop table if exists
            patrol_queues.wolverine_queue_solve, patrol_queues.wolverine_queue_solve_scheduled,
            patrol_queues.wolverine_queue_evaluate, patrol_queues.wolverine_queue_evaluate_scheduled,
            patrol_queues.wolverine_queue_study, patrol_queues.wolverine_queue_study_scheduled;
        """;

    /// <summary>True if anything had to change.</summary>
    public static async Task<bool> EnsureAsync(string database)
    {
        await using var connection = new NpgsqlConnection(
            new NpgsqlConnectionStringBuilder(database) { Pooling = false, CommandTimeout = 600 }.ConnectionString
        );
        await connection.OpenAsync();
        if (await StoredVersionAsync(connection) == Version)
            return false;

        // Processes that start together migrate one at a time.
        await connection.RunAsync("select pg_advisory_lock(7100002)");
        if (await StoredVersionAsync(connection) == Version)
            return false;
        try
        {
            await connection.RunAsync("create schema if not exists patrol");
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            throw new BadInputException(
                "PATROL_DATABASE",
                "The database's schema is not up to date, and this role may not change it. Run `patrol db migrate` as the database's owner."
            );
        }

        using (var host = PatrolHost.ForMigration(database))
        {
            await host
                .Services.GetRequiredService<IDocumentStore>()
                .Storage.ApplyAllConfiguredChangesToDatabaseAsync(JasperFx.AutoCreate.CreateOrUpdate);

            // Wolverine prints its queues' SQL to standard output, which belongs to the command's own answer.
            var output = Console.Out;
            Console.SetOut(TextWriter.Null);
            try
            {
                await host.SetupResources();
            }
            finally
            {
                Console.SetOut(output);
            }
        }

        await connection.RunAsync(OwnTables);
        await connection.RunAsync(JobsInLanes);
        await connection.RunAsync("insert into patrol.schema_version values ($1)", Version);
        return true;
    }

    public static async Task GrantAsync(string database, string role)
    {
        await using var connection = new NpgsqlConnection(database);
        await connection.OpenAsync();
        var name = await connection.ValueAsync<string>(
            "select quote_ident(rolname) from pg_roles where rolname = $1",
            role
        ) ?? throw new BadInputException("--grant", "The database has no such role. Create it first.");
        await connection.RunAsync(
            $"""
            grant usage on schema patrol, patrol_queues to {name};
            grant select, insert, update, delete on all tables in schema patrol, patrol_queues to {name};
            grant usage on all sequences in schema patrol, patrol_queues to {name};
            revoke update, delete on patrol.mt_events, patrol.audit_records, patrol.audit_checkpoints from {name};
            revoke insert, update, delete on patrol.schema_version from {name};
            """
        );
    }

    private static async Task<int> StoredVersionAsync(NpgsqlConnection connection)
    {
        if (!await connection.ValueAsync<bool>("select to_regclass('patrol.schema_version') is not null"))
            return 0;
        var stored = await connection.ValueAsync<int>("select max(version) from patrol.schema_version");
        return stored <= Version
            ? stored
            : throw new BadInputException(
                "",
                $"The database has schema version {stored}, and this program knows only up to {Version}. Install the newer release."
            );
    }
}
