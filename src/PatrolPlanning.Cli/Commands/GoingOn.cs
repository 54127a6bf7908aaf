using System.Buffers;
using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Cli.Commands;

/// <summary>
/// Tells the command that goes on from an unproved answer. It goes to standard error, since it may name a new file.
/// </summary>
internal static class GoingOn
{
    private const string UsualName = "schedule.json";
    private const string StandardInput = "-";
    private const double LeastSeconds = 1;

    private static readonly SearchValues<char> NeedNoQuotes = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./:-"
    );

    public static void Offer(ParseResult given, PlanResult result)
    {
        if (result.Optimal)
            return;

        var kept = WrittenResult(given) ?? (given.GetValue(Inputs.Json) ? null : Saved(result.Schedule));
        var plan = given.GetRequiredValue(Inputs.PlanPath);
        var seconds = Math.Max(LeastSeconds, SearchLonger.NextLimit(Inputs.Seconds(given), Inputs.MostSeconds));
        string[] words =
        [
            AsPath(plan),
            SolveCommand.StartFrom.Name,
            AsPath(kept ?? UsualName),
            Inputs.TimeLimit.Name,
            Words.Number(seconds),
            .. OtherFlags(given),
        ];
        var first = kept is null ? $", save the output of --json as {UsualName} and run" : "";
        var again = plan == StandardInput ? ", with the plan on standard input again" : "";
        Console.Error.WriteLine($"To go on from this schedule with a longer limit{first}{again}:");
        Console.Error.WriteLine("  patrol solve " + Spelling.Plain(string.Join(' ', words.Select(Quoted))));
    }

    private static string? WrittenResult(ParseResult given) =>
        given.GetValue(ExportFlags.Out)?.FirstOrDefault(path => Export.FormatOf(path, Export.Formats) == "json");

    /// <summary>In a new temporary folder, so that no user's file is touched. Null if none can be made.</summary>
    private static string? Saved(Schedule schedule)
    {
        try
        {
            var path = Path.Combine(Directory.CreateTempSubdirectory("patrol-").FullName, UsualName);
            File.WriteAllBytes(path, JsonSerializer.SerializeToUtf8Bytes(schedule, PlanJson.Compact));
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static IEnumerable<string> OtherFlags(ParseResult given) =>
        given
            .CommandResult.Children.OfType<OptionResult>()
            .Where(flag => !flag.Implicit && flag.Option != Inputs.TimeLimit && flag.Option != SolveCommand.StartFrom)
            .SelectMany(WordsOf);

    private static IEnumerable<string> WordsOf(OptionResult flag) =>
        flag.Tokens.Count == 0
            ? [flag.Option.Name]
            : flag.Tokens.SelectMany(token => new[] { flag.Option.Name, token.Value });

    /// <summary>So that it cannot be taken for a flag.</summary>
    private static string AsPath(string path) => path is ['-', _, ..] ? "./" + path : path;

    /// <summary>For a POSIX shell or, on Windows, PowerShell. Neither expands anything within single quotes.</summary>
    private static string Quoted(string word)
    {
        if (word.Length > 0 && !word.AsSpan().ContainsAnyExcept(NeedNoQuotes))
            return word;

        var quote = OperatingSystem.IsWindows() ? "''" : @"'\''";
        return $"'{word.Replace("'", quote, StringComparison.Ordinal)}'";
    }
}
