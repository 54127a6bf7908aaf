using System.CommandLine;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine;

namespace PatrolPlanning.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Build()
    {
        var command = new Command(
            "evaluate",
            "Show the service that any schedule gives, and the constraints it breaks.\nExample: patrol evaluate docs/examples/day-standard.json docs/examples/schedule-in-use-1972.json"
        )
        {
            Inputs.PlanPath,
            Inputs.SchedulePath,
        };
        command.SetResult(
            (given, plan) =>
            {
                var schedule = Inputs.ReadSchedule(given.GetRequiredValue(Inputs.SchedulePath), plan);
                using (new ProgressLine("Evaluating"))
                    return Planner.Evaluate(plan, schedule);
            }
        );
        return command;
    }
}
