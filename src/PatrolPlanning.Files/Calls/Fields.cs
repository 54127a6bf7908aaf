using System.Text.RegularExpressions;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

internal enum Field
{
    Time,
    Date,
    Dispatch,
    Arrival,
    Clear,
    Duration,
    Id,
    Unit,
    Priority,
    Type,
    Area,
    Count,
}

/// <summary>What the columns of a call log are usually called. Each pattern is tried on the name's words, joined by spaces; earlier ones rank higher.</summary>
internal static class Fields
{
    private static readonly Regex Decoy = new(
        @"updat|modif|\bload|as of|en ?r(ou)?te|export|birth|\bdob\b|edit|approv|extract|import|refresh|publish|print|staged|transport",
        RegexOptions.Singleline
    );

    private static readonly Dictionary<Field, Regex[]> Names = new Dictionary<Field, string[]>
    {
        [Field.Time] =
        [
            @"rec(ei|ie)v|\br(e?c)v?d?\b|\brecv|\bqueued\b|phone|pick ?up",
            @"call|\bcfs\b",
            @"creat|\bent(ry|er)|\badd(ed)?\b|open|\binit|logged|incident|event",
            @"report|start|begin",
            @"date|time|stamp|\bwhen\b|\bts\b|\bdt\b",
        ],
        [Field.Dispatch] = [@"first.*dispatch", @"dispatch|\bdisp\b|\bdsp", @"assign|\bsent\b"],
        [Field.Arrival] = [@"arri?v|scene|\barr\b"],
        [Field.Clear] =
        [
            @"last.*clear",
            @"clear|\bclr",
            @"clos|complet|finish|\bend(ed)?\b|avail|resolv|disposition|in service",
        ],
        [Field.Duration] =
        [
            @"^(?!.*(respon|travel|wait|queue|hold|intake|delay|dispatch(?!.*clear)|scene))(.*(duration|service (time|min|sec)|time on (call|task)|handl|busy|elapsed|time spent|length)|.*\b(min(ute)?s|sec(ond)?s|hours)\b)",
            @"time on scene|on ?scene (time|min|sec)",
        ],
        [Field.Id] =
        [
            @"(incident|call|event|evnt|\bcad|\bcfs|\binc\b|dispatch|service).*(id\b|num|\bno\b|nbr|#|key)|^(incident|event|cad|cfs|call)$",
            @"(case|report|record|item|job|\bref).*(id\b|num|\bno\b|nbr|#)|^(case|reference|ref)$",
            @"^(id|number|no|#|key)$",
        ],
        [Field.Unit] =
        [
            @"^(?!.*(count|number of|num of))(.*(\bunits?\b|unitid|call ?sign|\bcar\b|vehicle|officer|badge))",
        ],
        [Field.Priority] = [@"final.*prio|prio.*final", @"prio|\bpri\b|urgen|\bgrade\b"],
        [Field.Type] =
        [
            @"nature|problem|(call|incident|event|final).*typ.*desc|\btyp.*desc",
            @"(call|incident|event|final).*typ",
            @"\btyp|offen[cs]e|category|description",
        ],
        [Field.Area] =
        [
            @"precinct|\bpct\b|police.*district",
            @"^(?!.*(supervis|council|school|time))(.*(district|division|\barea\b|sector))",
            @"beat|(?<!time ?)zone",
            @"grid|\bboro|neighbo|\bward\b",
        ],
        [Field.Count] =
        [
            @"^(n|count|calls|volume|total|incidents|(call|incident) (count|volume)|(number|num|no|total|count)( of)? (calls|incidents))$",
        ],
    }.ToDictionary(
        pair => pair.Key,
        pair => pair.Value.Select(pattern => new Regex(pattern, RegexOptions.Singleline)).ToArray()
    );

    public static string Describe(Field field) =>
        field switch
        {
            Field.Time => "time of call",
            Field.Date => "date of call",
            Field.Dispatch or Field.Arrival or Field.Clear => $"{field.ToString().ToLowerInvariant()} time",
            Field.Count => "number of calls, in a table of counts",
            _ => field.ToString().ToLowerInvariant(),
        };

    /// <summary>0 for the best names, and null for a name that says nothing of this field.</summary>
    public static int? Rank(Field field, string name) =>
        Names.TryGetValue(field, out var patterns)
        && Spaced(name) is var words
        && Array.FindIndex(patterns, pattern => pattern.IsMatch(words)) is >= 0 and var rank
            ? rank
            : null;

    /// <summary>A stamp of the record's own life, or of a step that the model does not use.</summary>
    public static bool IsDecoy(string name) => Decoy.IsMatch(Spaced(name));

    public static bool IsKnown(string name) => Names.Keys.Any(field => Rank(field, name) is not null);

    private static string Spaced(string name) => string.Join(' ', Cells.WordsOf(name[..Math.Min(name.Length, 80)]));
}
