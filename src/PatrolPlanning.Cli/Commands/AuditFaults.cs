using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Cli.Commands;

internal static class AuditFaults
{
    /// <summary>Prints each fault, and gives the exit status.</summary>
    public static int Report(IReadOnlyList<string> faults)
    {
        foreach (var fault in faults)
            Console.Error.WriteLine("FAILED: " + Spelling.Plain(fault));

        return faults.Count == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }
}
