using System.CommandLine;
using System.Text;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Calls;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Cli.Commands;

/// <summary>`demand` and `init`, which both read exports.</summary>
internal static class DemandCommand
{
    private const string FileHelp = "Call logs or a rate table: CSV, TSV, text, xlsx, gzip or zip.";

    public static Command Demand()
    {
        var files = new Argument<string[]>("FILE") { Description = FileHelp, Arity = ArgumentArity.OneOrMore };
        var command = new Command(
            "demand",
            "Turn a dispatch export into call rates and a service time.\nExample: patrol demand docs/examples/calls.csv --exclude-type 'Traffic stop'"
        )
        {
            files,
            Inputs.Json,
        };
        var flags = new Flags(command, DemandOptions.All);
        command.SetAction(given =>
        {
            var report = Read(given.GetRequiredValue(files), new DemandOptions(flags.Given(given)), DemandReader.Read);
            if (given.GetValue(Inputs.Json))
                Screen.Json(report);
            else
                DemandView.Show(report);
            foreach (var warning in report.Warnings)
                Screen.Warning(warning);
        });
        return command;
    }

    public static Command Init()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = FileHelp + " With none, the report's precinct.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var output = new Option<string>("--out", "-o", "--output")
        {
            Description = "The plan file to write, or - for standard output.",
            HelpName = "FILE",
            DefaultValueFactory = _ => "plan.json",
        };
        var tours = new Option<string>("--tours")
        {
            Description = string.Join("; ", Presets.All.Select(preset => $"{preset.Name}: {preset.Description}")),
            HelpName = "PRESET",
            DefaultValueFactory = _ => Presets.All[0].Name,
        };
        var target = new Option<double>("--target")
        {
            Description = "The share of callers who may find every car busy.",
            DefaultValueFactory = _ => 0.1,
        };
        Option<string> name = new("--name") { Description = "The plan's name." },
            precinct = new("--precinct") { Description = "The precinct's name." };
        var force = new Option<bool>("--force") { Description = "Replace the plan file if there is one." };
        var command = new Command(
            "init",
            "Write a plan file that is ready to solve.\nExample: patrol init docs/examples/calls.csv --time-zone America/Chicago"
        )
        {
            files,
            output,
            tours,
            target,
            name,
            precinct,
            force,
        };
        var flags = new Flags(command, DemandOptions.All.Where(setting => setting.Name != "split"));
        command.SetAction(given =>
        {
            var (paths, path, options) = (
                given.GetValue(files) ?? [],
                given.GetRequiredValue(output),
                new DemandOptions(flags.Given(given))
            );
            if (File.Exists(path) && !given.GetValue(force))
                throw new BadInputException(
                    path,
                    "It already exists. Name another file with --out, or add --force to replace it."
                );
            if (
                paths.Length == 0
                && options.Stated.Any(option => !option.StartsWith("time-zone", StringComparison.Ordinal))
            )
                throw new BadInputException("FILE", "These flags are for reading an export. Name one.");
            var report = paths.Length == 0 ? null : Read(paths, options, DemandReader.ReadWithSource);
            foreach (var warning in report?.Warnings ?? [])
                Screen.Warning(warning);
            var usualName = paths is [var first, ..] ? Path.GetFileNameWithoutExtension(first) : "71";
            var plan = Presets
                .Named(given.GetRequiredValue(tours))
                .For(report?.ToDemand() ?? Examples.Plan("day-standard").Demand, given.GetValue(target)) with
            {
                Name = given.GetValue(name)
                    ?? (report is null ? "The report's 71st Precinct" : $"Tours for {usualName}"),
                Precinct = given.GetValue(precinct) ?? (report is null ? usualName : null),
                TimeZone = options.TimeZone ?? (report is null ? "America/New_York" : null),
            };
            PlanRules.Enforce(plan);
            if (report is not null)
                Console.Error.WriteLine(DemandView.Summary(report));
            Outputs.Write(path, Encoding.UTF8.GetBytes(PlanFile.Write(plan)));
            if (path != "-")
                Console.Error.WriteLine(
                    $"Edit its tours and target if you like, then run: patrol solve {path} --out schedule.xlsx"
                );
        });
        return command;
    }

    private static DemandReport Read(
        string[] paths,
        DemandOptions options,
        Func<IReadOnlyList<SourceFile>, DemandOptions, Action<string>?, DemandReport> read
    )
    {
        using var progress = new ProgressLine("Reading");
        return read([.. paths.Distinct().Select(SourceFile.At)], options, progress.Show);
    }
}
