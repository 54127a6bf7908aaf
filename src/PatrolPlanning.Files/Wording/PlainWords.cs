using System.Text.RegularExpressions;

namespace PatrolPlanning.Files.Wording;

/// <summary>
/// The engine's sentences for a reader who has never seen a plan file or a flag. Stored results keep the words of the
/// release that wrote them, so they are reworded when shown.
/// </summary>
internal static partial class PlainWords
{
    private static readonly Dictionary<string, string> Names = new()
    {
        ["maxCars"] = "the limit on car shifts",
        ["maxCarsAtOnce"] = "the number of cars we have",
        ["maxCarsOnBreak"] = "the limit on cars on a break",
        ["maxStartTimes"] = "the limit on start times",
        ["minCarsPerTour"] = "the fewest cars on a tour",
        ["minCars"] = "the fewest cars",
        ["sameEveryDay"] = "the rule of the same tours every day",
        ["maxOfficers"] = "the number of officers we have",
        ["maxSquads"] = "the limit on squads",
        ["minSquadSize"] = "the smallest squad",
        ["equalSquads"] = "the rule of equal squads",
        ["maxDelayProbability"] = "the share of callers who may wait",
        ["serviceMinutes"] = "the minutes on a call",
        ["slotMinutes"] = "the planning step",
        ["tourHours"] = "hours",
        ["meanMinutes"] = "mean minutes",
        ["responseTimes"] = "the response goals",
        ["bestService"] = "the best service",
        ["fewestOfficers"] = "the fewest officers",
        ["fewestCarHours"] = "the fewest car-hours",
        ["constraints.tours"] = "the list of tours",
        ["staffing.patterns"] = "a pattern",
        ["staffing.firstDay"] = "the day on which the cycle begins",
        ["demand.priorities"] = "priorities",
    };

    public static string Of(string text) => Flag().Replace(FieldName().Replace(text, InWords), FlagInWords);

    private static string InWords(Match name)
    {
        var words = Names.GetValueOrDefault(name.Value) ?? Names.GetValueOrDefault(name.Value.Split('.')[^1]);
        if (words is null)
            return name.Value;

        return name.Groups["opening"].Success ? char.ToUpperInvariant(words[0]) + words[1..] : words;
    }

    /// <summary>A form labels an option with its flag's words.</summary>
    private static string FlagInWords(Match flag)
    {
        var words = flag.Groups["name"].Value.Replace('-', ' ');
        return $"“{char.ToUpperInvariant(words[0])}{words[1..]}”";
    }

    [GeneratedRegex(@"(?<opening>(?<=^|\. ))?\b[a-z][A-Za-z]*(\.[a-z][A-Za-z]*)*\b")]
    private static partial Regex FieldName();

    [GeneratedRegex(@"(?<![\w-])--(?<name>[a-z0-9]+(-[a-z]+)*)")]
    private static partial Regex Flag();
}
