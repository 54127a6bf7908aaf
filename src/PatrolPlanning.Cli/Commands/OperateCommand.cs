using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using PatrolPlanning.Cli.Postgres;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Cli.Commands;

/// <summary>What whoever runs the service does to it: `db`, `backup`, `restore` and `jobs`.</summary>
internal static class OperateCommand
{
    private static readonly Argument<string> File = new("FILE") { Description = "The backup, a zip file." };

    public static Command Database()
    {
        var grant = new Option<string>("--grant")
        {
            Description = "Give this database role what the service needs, and no right to change the schema.",
            HelpName = "ROLE",
        };
        var migrate = new Command(
            "migrate",
            "Bring the database to this release's schema.\nExample: patrol db migrate --grant patrol_service"
        )
        {
            Installation.Data,
            grant,
        };
        migrate.SetAction(
            async (given, _) =>
            {
                await using var installation = await Installation.OpenAsync(given);
                Console.WriteLine(
                    $"The schema {(await Migration.EnsureAsync(installation.Database) ? "is now" : "was already")} at version {Migration.Version}."
                );
                if (given.GetValue(grant) is { } role)
                    await Migration.GrantAsync(installation.Database, role);
            }
        );
        var rebuild = new Command(
            "rebuild",
            "Make every view again from the events. Works while the service runs.\nExample: patrol db rebuild"
        )
        {
            Installation.Data,
        };
        rebuild.SetAction(
            (given, _) =>
                Installation.WithLedgerAsync(given, async ledger =>
                    Said($"Rebuilt the views of {Words.Count(await Views.RebuildAsync(ledger), "stream")}.")
                )
        );
        return new Command("db", "Look after the database.\nExample: patrol db migrate") { migrate, rebuild };
    }

    public static Command BackUp()
    {
        var command = new Command(
            "backup",
            "Save the database and the signing keys in one file. Works while the service runs.\nExample: patrol backup patrol-backup.zip"
        )
        {
            File,
            Installation.Data,
        };
        command.SetAction((given, _) => Installation.WithLedgerAsync(given, async ledger =>
                {
                    var path = given.GetRequiredValue(File);
                    if (Path.Exists(path))
                        throw new BadInputException(path, "It already exists. Name a new file.");
                    await using (var connection = await ledger.Store.ConnectAsync())
                        await KeyCommands.RequireKeysAsync(connection, ledger.Keys);
                    var records = await Backup.WriteAsync(
                        ledger.Store,
                        ServiceSettings.KeysIn(Installation.FolderOf(given)),
                        path
                    );
                    return Said(
                        $"Saved {Words.Count(records, "record")} to {path}. It holds the signing keys, so keep it as safe as they are."
                    );
                }));
        return command;
    }

    public static Command Restore()
    {
        var command = new Command(
            "restore",
            "Restore a backup into a new folder or an empty database, and check it.\nExample: patrol restore patrol-backup.zip --data ./restored"
        )
        {
            File,
            Installation.Data,
        };
        command.SetAction((given, _) => WithQueuesAsync(given, mustExist: false, async (ledger, jobs) =>
                {
                    await Backup.RestoreAsync(
                        ledger.Store,
                        ServiceSettings.KeysIn(Installation.FolderOf(given)),
                        given.GetRequiredValue(File)
                    );
                    var report = await LiveCheck.RunAsync(
                        ledger.Store,
                        [.. ledger.Keys.All().Select(key => key.Public)],
                        null
                    );
                    foreach (var fault in report.Faults)
                        Screen.Error(fault);
                    await using var session = ledger.Store.QuerySession();
                    foreach (var job in (await JobCommands.ListAsync(session)).Where(job => job.State != "failed"))
                        await jobs.RetryAsync(Caller.Console, job.Id);
                    await ledger.NoteAsync(Caller.Console, "Restored", new { report.Records });
                    return report.Passed
                        ? Said($"Restored {Words.Count(report.Records, "record")}, and they pass the audit check.")
                        : ExitStatus.Failed;
                }));
        return command;
    }

    public static Command Jobs()
    {
        var list = new Command("list", "List the jobs that are queued, running or failed.\nExample: patrol jobs list")
        {
            Installation.Data,
            Inputs.Json,
        };
        list.SetAction((given, _) => Installation.WithLedgerAsync(given, async ledger =>
                {
                    await using var session = ledger.Store.QuerySession();
                    var jobs = await JobCommands.ListAsync(session);
                    if (given.GetValue(Inputs.Json))
                        Screen.Json(new { Jobs = jobs });
                    else if (jobs.Count == 0)
                        Console.WriteLine("No job is queued, running or failed.");
                    else
                        Screen.Table(
                            ["Id", "State", "By", "Since, UTC", "Worker", "Detail"],
                            jobs.Select(job =>
                                new[]
                                {
                                    job.Id,
                                    job.State,
                                    job.Actor,
                                    $"{job.Since:yyyy-MM-dd HH:mm}",
                                    job.Worker ?? "",
                                    job.Detail ?? "",
                                }
                            )
                        );
                    return ExitStatus.Done;
                }));
        var id = new Argument<string>("ID") { Description = "A job's id, as the list shows it." };
        var retry = new Command("retry", "Queue a stuck or failed job again.\nExample: patrol jobs retry ID")
        {
            id,
            Installation.Data,
        };
        retry.SetAction((given, _) => WithQueuesAsync(given, mustExist: true, async (_, jobs) =>
                {
                    (await jobs.RetryAsync(Caller.Console, given.GetRequiredValue(id))).Accepted();
                    return Said("It is queued.");
                }));
        var reason = new Option<string>("--reason")
        {
            Description = "Why, for the plan's history.",
            HelpName = "TEXT",
            DefaultValueFactory = _ => "Stopped from the server",
        };
        var stop = new Command(
            "stop",
            "End a job: with the best schedule so far, or as failed.\nExample: patrol jobs stop ID --reason \"Wrong calls\""
        )
        {
            id,
            reason,
            Installation.Data,
        };
        stop.SetAction((given, _) => WithQueuesAsync(given, mustExist: true, async (_, jobs) =>
                {
                    (
                        await jobs.StopAsync(Caller.Console, given.GetRequiredValue(id), given.GetRequiredValue(reason))
                    ).Accepted();
                    return Said("It is stopped. If it was running, it ends within five seconds.");
                }));
        return new Command("jobs", "See, stop and retry background work.\nExample: patrol jobs list")
        {
            list,
            stop,
            retry,
        };
    }

    private static int Said(string message)
    {
        Console.WriteLine(message);
        return ExitStatus.Done;
    }

    private static async Task<int> WithQueuesAsync(
        ParseResult given,
        bool mustExist,
        Func<Ledger, JobCommands, Task<int>> work
    )
    {
        await using var installation = await Installation.OpenAsync(given, mustExist: mustExist);
        using var host = await PatrolHost.StartSenderAsync(installation.PatientDatabase, installation.Folder);
        try
        {
            return await work(
                host.Services.GetRequiredService<Ledger>(),
                host.Services.GetRequiredService<JobCommands>()
            );
        }
        finally
        {
            await host.StopAsync();
        }
    }
}
