using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using PatrolPlanning.Cli.Postgres;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Features.Audit;

namespace PatrolPlanning.Cli.Commands;

internal static class AuditCommand
{
    private static readonly Argument<string> BundlePath = new("BUNDLE") { Description = "A plan's audit bundle." };
    private static readonly Option<string> Since = new("--since")
    {
        Description = "A checkpoint that you saved earlier. The log must have only grown since.",
        HelpName = "CHECKPOINT",
    };

    public static Command Build() =>
        new("audit", "Check and replay the audit trail.\nExample: patrol audit verify bundle.json --key key.pem")
        {
            Verify(),
            Replay(),
            Export(),
            Check(),
            Print("key", "Print the public key as PEM.", " > key.pem", ledger =>
                Task.FromResult(ledger.Keys.Current().Public.Pem)
            ),
            Print("checkpoint", "Print a signed checkpoint of the whole log.", " > checkpoint.json", async ledger =>
                JsonSerializer.Serialize(await Checkpoints.LatestAsync(ledger), PlanJson.Indented) + "\n"
            ),
            Print(
                "rotate-key",
                "Sign with a new key from now on, and print it. The old key vouches for it.",
                "",
                async ledger => (await SigningKeys.RotateAsync(ledger, Caller.Console)).Pem
            ),
        };

    private static Command Verify()
    {
        var key = new Option<string>("--key")
        {
            Description = "The service's public key, which you got apart from the bundle.",
            HelpName = "PEM",
            Required = true,
        };
        var command = new Command(
            "verify",
            "Check offline that a bundle is whole and signed.\nExample: patrol audit verify bundle.json --key key.pem --since checkpoint.json"
        )
        {
            BundlePath,
            key,
            Since,
            Inputs.Json,
        };
        command.SetAction(given =>
        {
            var bundle = ReadBundle(given);
            var since = ReadSince(given);
            var fault = BundleVerifier.Verify(bundle, ReadKey(given.GetRequiredValue(key)), since);
            if (given.GetValue(Inputs.Json))
                Screen.Json(
                    new
                    {
                        Passed = fault is null,
                        Fault = fault,
                        bundle.Plan,
                        Records = bundle.Records.Count,
                        bundle.Checkpoint,
                    }
                );
            else if (fault is null)
                Screen.Paragraph(
                    $"Verified: all {bundle.Count} records of plan {bundle.Plan} are in the log as signed at {bundle.Checkpoint.Time}. "
                        + (
                            since is null
                                ? "Add --since with a checkpoint that you saved to rule out a rewritten history."
                                : $"The log has only grown since your checkpoint of {since.Time}."
                        )
                );
            return Outcome(fault is null ? [] : [fault]);
        });
        return command;
    }

    private static Command Replay()
    {
        var command = new Command(
            "replay",
            "Derive each iteration in a bundle again, offline, and tell its story.\nExample: patrol audit replay bundle.json"
        )
        {
            BundlePath,
            Inputs.Json,
        };
        command.SetAction(given =>
        {
            ReplayReport report;
            using (var progress = new ProgressLine("Replaying"))
                report = Service.Features.Audit.Replay.Run(ReadBundle(given), progress.Show);
            if (given.GetValue(Inputs.Json))
                Screen.Json(report);
            else
                Tell(report);
            return Outcome(
                report.Passed
                    ? []
                    :
                    [
                        report.Conclusion,
                        .. report.Steps.SelectMany(step =>
                            step.Faults.Select(fault => $"Log index {step.Index}, iteration {step.Iteration}: {fault}")
                        ),
                    ]
            );
        });
        return command;
    }

    private static void Tell(ReplayReport report)
    {
        foreach (var step in report.Steps)
        {
            Screen.Paragraph(step.Story, $"{step.Time:yyyy-MM-dd HH:mm:ss}Z  ");
            foreach (var line in step.Confirmed)
                Screen.Paragraph(line, "ok: ".PadLeft(26));
            foreach (var line in step.Faults)
                Screen.Paragraph(line, "WRONG: ".PadLeft(29));
        }

        if (report.Passed)
            Console.WriteLine($"\n{Screen.Good(report.Conclusion)} `patrol audit verify` checks the signatures.");
    }

    private static Command Export()
    {
        var plan = new Argument<string>("PLAN_ID") { Description = "The plan's id." };
        var since = new Option<string>("--since")
        {
            Description = "Also prove that the log has only grown since this checkpoint: its file, or its size.",
            HelpName = "CHECKPOINT",
        };
        var command = new Command(
            "export",
            "Write a plan's bundle, its deployments included.\nExample: patrol audit export PLAN_ID --out bundle.json"
        )
        {
            plan,
            since,
            Outputs.Path,
            Installation.Data,
        };
        command.SetAction((given, _) => Installation.WithLedgerAsync(given, async ledger =>
                {
                    long? size =
                        given.GetValue(since) is not { } text ? null
                        : long.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number
                        : ReadCheckpoint(text).Size;
                    var bundle = (
                        await BundleExport.RunAsync(ledger, Caller.Console, given.GetRequiredValue(plan), size)
                    ).Accepted();
                    Outputs.Write(
                        given.GetValue(Outputs.Path),
                        JsonSerializer.SerializeToUtf8Bytes(bundle, PlanJson.Indented)
                    );
                    return ExitStatus.Done;
                }));
        return command;
    }

    private static Command Check()
    {
        var keys = new Option<string[]>("--key")
        {
            Description = "A public key to trust in place of those in the data folder. May repeat.",
            HelpName = "PEM",
        };
        var command = new Command(
            "check",
            "Compare the live events, log, checkpoints, views and accounts.\nExample: patrol audit check --since checkpoint.json"
        )
        {
            Since,
            keys,
            Installation.Data,
            Inputs.Json,
        };
        command.SetAction((given, _) => Installation.WithLedgerAsync(given, async ledger =>
                {
                    PublicKey[] trusted = given.GetValue(keys) is [_, ..] paths
                        ? [.. paths.Select(ReadKey)]
                        : [.. ledger.Keys.PublicKeys()];
                    CheckReport report;
                    using (new ProgressLine("Checking"))
                        report = await LiveCheck.RunAsync(ledger.Store, trusted, ReadSince(given));
                    if (given.GetValue(Inputs.Json))
                        Screen.Json(report);
                    else if (report.Passed)
                        Console.WriteLine(
                            $"All agree: {Words.Count(report.Records, "record")}, {Words.Count(report.Checkpoints, "checkpoint")}, and the events and views of {Words.Count(report.Streams, "stream")}."
                        );
                    return Outcome(report.Faults);
                }));
        return command;
    }

    private static Command Print(string name, string description, string example, Func<Ledger, Task<string>> text)
    {
        var command = new Command(name, $"{description}\nExample: patrol audit {name}{example}") { Installation.Data };
        command.SetAction((given, _) => Installation.WithLedgerAsync(given, async ledger =>
                {
                    Console.Write(await text(ledger));
                    return ExitStatus.Done;
                }));
        return command;
    }

    private static int Outcome(IReadOnlyList<string> faults)
    {
        foreach (var fault in faults)
            Console.Error.WriteLine("FAILED: " + Spelling.Plain(fault));
        return faults.Count == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static Bundle ReadBundle(ParseResult given) =>
        Inputs.Read(given.GetRequiredValue(BundlePath), bytes => Bundle.Read(bytes), Bundle.MostBytes);

    private static Checkpoint? ReadSince(ParseResult given) =>
        given.GetValue(Since) is { } path ? ReadCheckpoint(path) : null;

    private static Checkpoint ReadCheckpoint(string path) =>
        Inputs.Read(path, bytes => Evidence.Read<Checkpoint>(bytes, "a checkpoint"));

    private static PublicKey ReadKey(string path) =>
        PublicKey.Parse(TextEncodings.Decode(InputFile.Read(path)))
        ?? throw new BadInputException(
            path,
            "This is not an ECDSA public key in PEM form. Get it from /api/audit/key or `patrol audit key`."
        );
}
