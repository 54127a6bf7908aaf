using System.CommandLine;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;

namespace PatrolPlanning.Cli.Commands;

internal static class SolveCommand
{
    private const string Help = """
        Find the best schedule for a plan and evaluate it. Needs no database.
        Example: patrol solve docs/examples/day-five-tours-average.json
        """;

    public static Command Build()
    {
        var command = new Command("solve", Help) { Inputs.PlanPath, Inputs.TimeLimit };
        command.SetResult((given, plan) => Solve(plan, Inputs.Seconds(given)));
        return command;
    }

    private static PlanResult Solve(Plan plan, double seconds)
    {
        using var interrupt = new Interrupt();
        using var progress = new ProgressLine("Solving");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt.Token);
        stop.CancelAfter(ClockLimit(seconds));
        var options = new SolveOptions
        {
            TimeLimitSeconds = seconds,
            Stop = stop.Token,
            Progress = bounds => progress.Show(bounds.ToString()),
        };
        return Planner.Solve(plan, options);
    }

    /// <summary>The limit is counted in work, so that answers repeat. The clock is for a much slower machine.</summary>
    private static TimeSpan ClockLimit(double workSeconds)
    {
        const double SlowerBy = 2;
        const double GraceSeconds = 3;
        return TimeSpan.FromSeconds((SlowerBy * workSeconds) + GraceSeconds);
    }
}
