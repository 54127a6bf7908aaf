namespace PatrolPlanning.Cli.Commands;

/// <summary>Scripts rely on these numbers, which docs/results.md explains.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int NoAnswer = 3;
}
