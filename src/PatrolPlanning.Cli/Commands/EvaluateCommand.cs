using System.CommandLine;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Cli.Commands;

internal static class EvaluateCommand
{
    private const string Help = """
        Show the service that any schedule gives, and the constraints it breaks.
        Example: patrol evaluate docs/examples/day-standard.json docs/examples/schedule-in-use-1972.json
        """;

    public static Command Build()
    {
        var command = new Command("evaluate", Help) { Inputs.PlanPath, Inputs.SchedulePath };
        command.SetResult(Evaluate);
        return command;
    }

    private static PlanResult Evaluate(ParseResult given, Plan plan)
    {
        var schedule = Inputs.ReadSchedule(given.GetRequiredValue(Inputs.SchedulePath), plan);
        using var progress = new ProgressLine("Evaluating");
        return Planner.Evaluate(plan, schedule);
    }
}
