using System.CommandLine;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Simulation;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.Calls;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Files.Studies;

namespace PatrolPlanning.Cli.Commands;

/// <summary>`study` and `simulate`, which both answer with a table and a finding.</summary>
internal static class StudyCommand
{
    private static readonly Option<string[]> Out = new("--out", "-o", "--output")
    {
        Description = "Also write a chart (.svg, .png) or the table (.xlsx, .csv). May repeat.",
        HelpName = "FILE",
    };

    public static Command Study()
    {
        var command = new Command(
            "study",
            "Answer a what-if question about a plan.\nExample: patrol study service-level docs/examples/day-standard.json"
        );
        foreach (var kind in StudyKind.All)
            command.Add(One(kind));
        return command;
    }

    public static Command Simulate()
    {
        var calls = new Option<string[]>("--calls")
        {
            Description =
                "Replay the calls of a real export. The flags of `patrol demand` choose its columns and calls.",
            HelpName = "FILE",
        };
        var observed = new Option<string[]>("--service-times")
        {
            Description = "Keep random arrivals, and draw service times from this export's.",
            HelpName = "FILE",
        };
        var order = new Option<string>("--priority-order")
        {
            Description =
                "For a replay, the export's priorities from the most urgent, such as 1,2,3. Default: calls go in order of time.",
            HelpName = "LIST",
        };
        var command = new Command(
            "simulate",
            "Simulate a schedule call by call, beside the model's figures.\nExample: patrol simulate docs/examples/day-five-tours.json docs/examples/schedule-report-24-cars.json --finish-calls"
        )
        {
            Inputs.PlanPath,
            Inputs.SchedulePath,
            Inputs.Json,
            Out,
            calls,
            observed,
            order,
        };
        var flags = new Flags(command, SimulationStudy.Options);
        var reading = new Flags(
            command,
            DemandOptions.All.Where(setting =>
                setting.Name
                    is not ("split" or "pool" or "smooth" or "growth" or "service-minutes" or "count-extra-cars")
            ),
            hidden: true
        );
        command.SetAction(
            (given, _) =>
            {
                var (plan, options) = (Inputs.ReadPlan(given), SimulationStudy.Read(flags.Given(given)));
                var schedule = Inputs.ReadSchedule(given.GetRequiredValue(Inputs.SchedulePath), plan);
                RecordedCalls? Read(Option<string[]> flag)
                {
                    if (given.GetValue(flag) is not [_, ..] paths)
                        return null;
                    var (read, report) = DemandReader.ReadCalls(
                        [.. paths.Select(SourceFile.At)],
                        new DemandOptions(reading.Given(given))
                    );
                    Console.Error.WriteLine(
                        DemandView.Summary(report)
                            + (report.ServiceMinutes is null ? " It has no service times, so the plan's are used." : "")
                    );
                    return read;
                }

                options = options with
                {
                    Replay = Read(calls),
                    ObservedMinutes = Read(observed)
                        ?.Calls.Select(call => (double)call.Minutes)
                        .Where(minutes => minutes > 0)
                        .ToArray()
                        is [_, ..] minutes
                        ? minutes
                        : null,
                    PriorityOrder = given
                        .GetValue(order)
                        ?.Split(',', StringSplitOptions.TrimEntries)
                        .Select(UnicodeNames.Composed)
                        .ToArray()
                        ?? [],
                };
                if (
                    options.Replay is null
                        ? options.PriorityOrder.Count > 0
                        : options.Priorities.Count + options.CarsPerCall.Count > 2
                )
                    throw new BadInputException(
                        "--calls",
                        "A replay takes its priorities and cars from the export, with --priority-order. Random calls take --priorities and --cars-per-call."
                    );
                SimulationResult result;
                using (var interrupt = new Interrupt())
                using (var progress = new ProgressLine("Simulating"))
                    result = new Simulator(plan, schedule, options).Run(progress.Show, interrupt.Token);
                return ShowAsync(given, SimulationStudy.Table(result), SimulationStudy.Question, result);
            }
        );
        return command;
    }

    private static Command One(StudyKind kind)
    {
        var several = kind.Name == "precincts";
        var plans = new Argument<string[]>("PLAN")
        {
            Description = several ? "A plan file for each precinct." : "A plan file.",
            Arity = ArgumentArity.OneOrMore,
        };
        var schedule = new Option<string>("--schedule")
        {
            Description = "Study this schedule, and not the plan's best.",
            HelpName = "FILE",
        };
        var example = several
            ? "day-standard.json docs/examples/day-five-tours.json"
            : kind.Name switch
            {
                "weekdays" => "week-four-tours.json",
                "officers" => "day-standard.json --officers-per-car 2 --duty-hours 1750",
                _ => "day-standard.json",
            };
        var command = new Command(
            kind.Name,
            $"{kind.Question}\nExample: patrol study {kind.Name} docs/examples/{example}"
        )
        {
            plans,
            Inputs.Json,
            Out,
            Inputs.TimeLimit,
        };
        if (kind.Name is "next-car" or "patrol-time" or "sensitivity" or "officers")
            command.Add(schedule);
        var flags = new Flags(command, kind.Options);
        command.SetAction(
            (given, _) =>
            {
                foreach (var path in given.GetValue(Out) ?? [])
                    Export.FormatOf(path, Export.StudyFormats);
                Plan[] read = [.. given.GetRequiredValue(plans).Select(Inputs.ReadPlan)];
                if (!several && read.Length > 1)
                    throw new BadInputException("PLAN", "This study takes one plan.");
                var request = kind.Request(read[0], flags.Given(given)) with
                {
                    Others = read[1..],
                    Schedule = given.GetValue(schedule) is { } held ? Inputs.ReadSchedule(held, read[0]) : null,
                    TimeLimitSeconds = Inputs.Seconds(given),
                };
                Study study;
                using (var progress = new ProgressLine("Studying"))
                    study = kind.Run(request with { Progress = progress.Show });
                return ShowAsync(
                    given,
                    study,
                    kind.Question,
                    new
                    {
                        Study = kind.Name,
                        study.Finding,
                        study.Rows,
                    }
                );
            }
        );
        return command;
    }

    private static async Task ShowAsync(ParseResult given, Study study, string question, object json)
    {
        if (given.GetValue(Inputs.Json))
        {
            Screen.Json(json);
        }
        else
        {
            Console.WriteLine(Screen.Bold(question) + "\n");
            Screen.Table([.. study.Columns.Select(column => column.Title)], study.Rows.Select(study.Show));
            Console.WriteLine();
            Screen.Paragraph(study.Finding);
        }

        foreach (var path in given.GetValue(Out) ?? [])
            Outputs.Write(path, (await Export.OfAsync(study, question, path)).Bytes);
    }
}
