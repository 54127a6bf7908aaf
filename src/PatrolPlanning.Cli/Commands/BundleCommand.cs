using System.CommandLine;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Features.Audit;

namespace PatrolPlanning.Cli.Commands;

/// <summary>What an auditor does with a bundle, offline.</summary>
internal static class BundleCommand
{
    // A finding lines up under its story, which follows the time.
    private static readonly string ConfirmedLabel = "ok: ".PadLeft(26);
    private static readonly string UncheckedLabel = "not checked: ".PadLeft(35);
    private static readonly string FaultLabel = "WRONG: ".PadLeft(29);

    private static readonly Argument<string> BundlePath = new("BUNDLE") { Description = "A plan's audit bundle." };

    private static readonly Option<string> Key = new("--key")
    {
        Description = "The service's public key, which you got apart from the bundle.",
        HelpName = "PEM",
        Required = true,
    };

    public static Command BuildVerify()
    {
        const string Description =
            "Check offline that a bundle is whole and signed.\n"
            + "Example: patrol audit verify bundle.json --key key.pem --since checkpoint.json";
        var command = new Command("verify", Description) { BundlePath, Key, AuditInputs.Since, Inputs.Json };
        command.SetAction(RunVerify);
        return command;
    }

    public static Command BuildReplay()
    {
        const string Description =
            "Derive each iteration in a bundle again, offline, and tell its story.\n"
            + "Example: patrol audit replay bundle.json";
        var command = new Command("replay", Description) { BundlePath, Inputs.Json };
        command.SetAction(RunReplay);
        return command;
    }

    private static int RunVerify(ParseResult given)
    {
        var bundle = ReadBundle(given);
        var since = AuditInputs.ReadSince(given);
        var fault = BundleVerifier.Verify(bundle, AuditInputs.ReadKey(given.GetRequiredValue(Key)), since);
        var report = new
        {
            Passed = fault is null,
            Fault = fault,
            bundle.Plan,
            Records = bundle.Records.Count,
            bundle.Checkpoint,
        };
        if (given.GetValue(Inputs.Json))
            Screen.Json(report);
        else if (report.Passed)
            Screen.Paragraph(Verified(bundle, since));

        return AuditFaults.Report(fault is null ? [] : [fault]);
    }

    private static string Verified(Bundle bundle, Checkpoint? since)
    {
        var history = since is null
            ? "Add --since with a checkpoint that you saved to rule out a rewritten history."
            : $"The log has only grown since your checkpoint of {since.Time}.";
        return $"Verified: all {bundle.Count} records of plan {bundle.Plan} "
            + $"are in the log as signed at {bundle.Checkpoint.Time}. {history}";
    }

    private static int RunReplay(ParseResult given)
    {
        ReplayReport report;
        using (var progress = new ProgressLine("Replaying"))
            report = Replay.Run(ReadBundle(given), progress.Show);

        if (given.GetValue(Inputs.Json))
            Screen.Json(report);
        else
            Tell(report);

        var faults = report.Steps.SelectMany(step =>
            step.Faults.Select(fault => $"Log index {step.Index}, iteration {step.Iteration}: {fault}")
        );
        return AuditFaults.Report(report.Passed ? [] : [report.Conclusion, .. faults]);
    }

    private static void Tell(ReplayReport report)
    {
        foreach (var step in report.Steps)
        {
            Screen.Paragraph(step.Story, $"{step.Time:yyyy-MM-dd HH:mm:ss}Z  ");
            foreach (var line in step.Confirmed)
                Screen.Paragraph(line, ConfirmedLabel);

            foreach (var line in step.Unchecked)
                Screen.Paragraph(line, UncheckedLabel);

            foreach (var line in step.Faults)
                Screen.Paragraph(line, FaultLabel);
        }

        if (report.Passed)
            Console.WriteLine($"\n{Screen.Good(report.Conclusion)} `patrol audit verify` checks the signatures.");
    }

    private static Bundle ReadBundle(ParseResult given) =>
        Inputs.Read(given.GetRequiredValue(BundlePath), bytes => Bundle.Read(bytes), Bundle.MostBytes);
}
