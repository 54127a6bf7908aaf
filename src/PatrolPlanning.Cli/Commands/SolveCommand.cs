using System.CommandLine;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;

namespace PatrolPlanning.Cli.Commands;

internal static class SolveCommand
{
    public static Command Build()
    {
        var command = new Command(
            "solve",
            "Find the best schedule for a plan and evaluate it. Needs no database.\nExample: patrol solve docs/examples/day-five-tours-average.json"
        )
        {
            Inputs.PlanPath,
            Inputs.TimeLimit,
        };
        command.SetResult((given, plan) => Solve(plan, Inputs.Seconds(given)));
        return command;
    }

    private static PlanResult Solve(Plan plan, double seconds)
    {
        using var interrupt = new Interrupt();
        using var progress = new ProgressLine("Solving");

        // The limit is counted in work, so that answers repeat. The clock only steps in on a much slower machine.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt.Token);
        stop.CancelAfter(TimeSpan.FromSeconds((2 * seconds) + 3));
        return Planner.Solve(
            plan,
            new SolveOptions
            {
                TimeLimitSeconds = seconds,
                Stop = stop.Token,
                Progress = bounds => progress.Show(bounds.ToString()),
            }
        );
    }
}
