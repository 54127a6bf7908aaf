using System.Text.RegularExpressions;

namespace PatrolPlanning.Files.Wording;

/// <summary>
/// Phrases that the engine writes, or once wrote, and what a page says for them. Each is long enough not to be taken
/// for a person's words: a plan may well be named "Night slot".
/// </summary>
internal static class Phrases
{
    private static readonly (Regex Said, string Meant)[] All =
    [
        // Release 1.0 called car shifts cars.
        Rule(@"(?<=^|: )([\d,]+) car(s?)(?=; (keeps|misses|under|falls|\d))", "$1 car shift$2"),
        Rule(@"\b([\d,]+) car(s?)(?=(;|, and) maxCars\b| \([\d,.]+ car-hours?\))", "$1 car shift$2"),
        Rule(@"^([\d,]+) cars(?= (take|leave) \d)", "$1 car shifts"),
        Rule(@"(?<=precincts need [\d,]+) cars\b| cars(?= shared out on)", " car shifts"),
        // The mathematics.
        Rule("than Erlang C asks", "than each hour alone asks"),
        Rule("with no hour that binds", "that could spare a car in every hour"),
        Rule(@"the worst slot is (?=[^,]*\d:\d\d, at)", "the worst average is from "),
        Rule("in its worst slot", "on its worst hour's average"),
        Rule("(its|precinct's|the) worst slot", "$1 worst hour's average"),
        Rule(@"at the worst time ([\d.]+%) of callers wait", "$1 of callers wait on the worst hour's average"),
        Rule("takes a slot's cars", "takes the cars on duty"),
        Rule(@"(?<=\d-minute |the plan's \d+ |for each )slot(s?)\b", "step$1"),
        Rule("a slot length", "a planning step"),
        // Where a field's name alone would not make a sentence.
        Rule("^staffing: ", "Staffing: "),
        Rule("^schedule: ", "Schedule: "),
        Rule("The slotAverage basis", "Judging by each hour's average"),
        Rule(@"\bslotMinutes (\d+)", "a planning step of $1 minutes"),
        Rule("A minimum, in requirements.minimums, is", "Minimum staffing is"),
        Rule(@"\bits minCars\b", "its lower limit"),
        Rule(@"\bits maxCars\b", "its upper limit"),
        Rule(@"\b(sameEveryDay|equalSquads) is true", "$1 is on"),
        Rule(@"needs a looser (\S+) than", "needs $1 to be looser than"),
        Rule("`patrol simulate` shows", "The simulation, under Studies, shows"),
        // An approval stores its changes as they were worded then.
        Rule("^Slot minutes: ", "Planning step, minutes: "),
        Rule("(?<=^Basis: from (.* to )?)slot average", "each hour's average"),
    ];

    public static string Reword(string text) =>
        All.Aggregate(text, (soFar, phrase) => phrase.Said.Replace(soFar, phrase.Meant));

    private static (Regex Said, string Meant) Rule(string said, string meant) => (new Regex(said), meant);
}
