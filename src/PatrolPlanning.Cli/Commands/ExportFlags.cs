using System.CommandLine;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Service.Http;

namespace PatrolPlanning.Cli.Commands;

/// <summary>How `solve` and `evaluate` give their result: on the screen, and in the files asked for.</summary>
internal static class ExportFlags
{
    private static readonly Option<string[]> Out = new("--out", "-o", "--output")
    {
        Description =
            "Also write a file: .xlsx, .ics, .json; tours, meals or hourly .csv; tours, cars, delay or calls .svg or .png. May repeat.",
        HelpName = "FILE",
    };

    private static readonly Option<string> From = new("--from")
    {
        Description = "A calendar's first day. Default: today.",
        HelpName = "DATE",
    };
    private static readonly Option<int> Days = new("--days")
    {
        Description = "The days that a calendar covers.",
        DefaultValueFactory = _ => 28,
    };

    public static void SetResult(this Command command, Func<ParseResult, Plan, PlanResult> find)
    {
        foreach (var option in new Option[] { Inputs.Json, Out, From, Days })
            command.Add(option);
        command.SetAction(
            async (given, _) =>
            {
                // A wrong name is refused before the work and not after it.
                var (paths, now) = (given.GetValue(Out) ?? [], DateTimeOffset.Now);
                foreach (var path in paths)
                    Export.FormatOf(path, Export.Formats);
                var from = given.GetValue(From) is { } date
                    ? Api.Date(date, From.Name)
                    : DateOnly.FromDateTime(now.DateTime);
                var plan = Inputs.ReadPlan(given);
                var result = find(given, plan);
                ResultReport.Show(plan, result, given.GetValue(Inputs.Json));
                foreach (var path in paths)
                    Outputs.Write(
                        path,
                        (await new Export(plan, result, now, from, given.GetValue(Days)).AsAsync(path)).Bytes
                    );
            }
        );
    }
}
