using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using PatrolPlanning.Cli.Postgres;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Features.Audit;

namespace PatrolPlanning.Cli.Commands;

/// <summary>The audit commands. Those that need no database are in <see cref="BundleCommand"/>.</summary>
internal static class AuditCommand
{
    private static readonly Argument<string> PlanId = new("PLAN_ID") { Description = "The plan's id." };

    private static readonly Option<string> SinceFileOrSize = new("--since")
    {
        Description = "Also prove that the log has only grown since this checkpoint: its file, or its size.",
        HelpName = "CHECKPOINT",
    };

    private static readonly Option<string[]> TrustedKeys = new("--key")
    {
        Description = "A public key to trust in place of those in the data folder. May repeat.",
        HelpName = "PEM",
    };

    public static Command Build()
    {
        const string Description =
            "Check and replay the audit trail.\nExample: patrol audit verify bundle.json --key key.pem";
        const string Rotation = "Sign with a new key from now on, and print it. The old key vouches for it.";
        return new Command("audit", Description)
        {
            BundleCommand.BuildVerify(),
            BundleCommand.BuildReplay(),
            BuildExport(),
            BuildCheck(),
            Print("key", "Print the public key as PEM.", " > key.pem", KeyAsync),
            Print("checkpoint", "Print a signed checkpoint of the whole log.", " > checkpoint.json", CheckpointAsync),
            Print("rotate-key", Rotation, redirection: "", RotateKeyAsync),
        };
    }

    private static Command BuildExport()
    {
        const string Description =
            "Write a plan's bundle, its deployments included.\nExample: patrol audit export PLAN_ID --out bundle.json";
        var command = new Command("export", Description) { PlanId, SinceFileOrSize, Outputs.Path, Installation.Data };
        command.SetAction((given, _) => Installation.WithLedgerAsync(given, ledger => ExportAsync(given, ledger)));
        return command;
    }

    private static async Task<int> ExportAsync(ParseResult given, Ledger ledger)
    {
        var since = SizeOf(given.GetValue(SinceFileOrSize));
        var outcome = await BundleExport.RunAsync(ledger, Caller.Console, given.GetRequiredValue(PlanId), since);
        var bytes = JsonSerializer.SerializeToUtf8Bytes(outcome.Accepted(), PlanJson.Indented);
        Outputs.Write(given.GetValue(Outputs.Path), bytes);
        return ExitStatus.Done;
    }

    private static long? SizeOf(string? checkpoint)
    {
        if (checkpoint is null)
            return null;

        var isSize = long.TryParse(checkpoint, CultureInfo.InvariantCulture, out var size);
        return isSize ? size : AuditInputs.ReadCheckpoint(checkpoint).Size;
    }

    private static Command BuildCheck()
    {
        const string Description =
            "Compare the live events, log, checkpoints, views and accounts.\n"
            + "Example: patrol audit check --since checkpoint.json";
        var command = new Command("check", Description)
        {
            AuditInputs.Since,
            TrustedKeys,
            Installation.Data,
            Inputs.Json,
        };
        command.SetAction((given, _) => Installation.WithLedgerAsync(given, ledger => CheckAsync(given, ledger)));
        return command;
    }

    private static async Task<int> CheckAsync(ParseResult given, Ledger ledger)
    {
        PublicKey[] trusted = given.GetValue(TrustedKeys) is [_, ..] paths
            ? [.. paths.Select(AuditInputs.ReadKey)]
            : [.. ledger.Keys.PublicKeys()];
        CheckReport report;
        using (new ProgressLine("Checking"))
            report = await LiveCheck.RunAsync(ledger.Store, trusted, AuditInputs.ReadSince(given));

        if (given.GetValue(Inputs.Json))
            Screen.Json(report);
        else if (report.Passed)
            Console.WriteLine(Agreement(report));

        return AuditFaults.Report(report.Faults);
    }

    private static string Agreement(CheckReport report) =>
        $"All agree: {Words.Count(report.Records, "record")}, {Words.Count(report.Checkpoints, "checkpoint")}, "
        + $"and the events and views of {Words.Count(report.Streams, "stream")}.";

    private static Task<string> KeyAsync(Ledger ledger) => Task.FromResult(ledger.Keys.Current().Public.Pem);

    private static async Task<string> CheckpointAsync(Ledger ledger) =>
        JsonSerializer.Serialize(await Checkpoints.LatestAsync(ledger), PlanJson.Indented) + "\n";

    private static async Task<string> RotateKeyAsync(Ledger ledger) =>
        (await SigningKeys.RotateAsync(ledger, Caller.Console)).Pem;

    private static Command Print(string name, string description, string redirection, Func<Ledger, Task<string>> text)
    {
        var example = $"Example: patrol audit {name}{redirection}";
        var command = new Command(name, $"{description}\n{example}") { Installation.Data };
        command.SetAction((given, _) => Installation.WithLedgerAsync(given, PrintAsync));
        return command;

        async Task<int> PrintAsync(Ledger ledger)
        {
            Console.Write(await text(ledger));
            return ExitStatus.Done;
        }
    }
}
