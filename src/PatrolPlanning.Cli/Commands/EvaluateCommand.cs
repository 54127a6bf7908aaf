using System.CommandLine;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;

namespace PatrolPlanning.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Build()
    {
        var command = new Command("evaluate", "Show the service that any schedule gives, and the constraints it breaks.\nExample: patrol evaluate docs/examples/day-standard.json docs/examples/schedule-in-use-1972.json")
        {
            Inputs.PlanPath, Inputs.SchedulePath, Inputs.Json,
        };
        command.SetAction(given =>
        {
            var plan = Inputs.ReadPlan(given);
            var schedule = Inputs.ReadSchedule(given.GetRequiredValue(Inputs.SchedulePath), plan);
            PlanResult result;
            using (new ProgressLine("Evaluating")) result = Planner.Evaluate(plan, schedule);
            ResultReport.Show(plan, result, given.GetValue(Inputs.Json));
        });
        return command;
    }
}
