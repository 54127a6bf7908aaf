using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Planning.Pages;

/// <summary>The plan file's faults as a form has them: at its controls, and in its words and units.</summary>
/// <param name="filled">The form's fields that hold anything, but for those of removed rows.</param>
internal sealed partial class PlanFaults(IReadOnlyDictionary<string, string> filled)
{
    private static readonly Dictionary<string, string> OwnControls = new()
    {
        ["demand.serviceMinutes"] = "minutes",
        ["demand.callsPerHour"] = "growth",
        ["demand"] = "minutes",
    };

    private static readonly (string InFile, string OnForm)[] Phrases =
    [
        (", such as \"maxDelayProbability\": 0.1, or minimums", ", or some minimum staffing"),
        ("Give minCars or minimums", "Give some minimum staffing"),
        (
            "Give a list of times, such as [\"08:00\", \"16:00\"], or \"any\"",
            "Give times, such as 08:00, 16:00, or any"
        ),
        (", such as {\"hours\": 8, \"starts\": \"any\"}", " tours"),
        ("Give text in quotes", "Fill it in"),
        ("a number, such as 8 or 0.1", "a number"),
        ("Write HH:mm, such as \"08:00\"", "Write hours and minutes, such as 08:00"),
        ("more than maxCars", "more than its most cars"),
        ("raise maxCars", "raise that"),
        ("Give maxCars, the car-tours in the whole cycle", "Give the car shifts of the whole day or week"),
        ("Give maxOfficers", "Give their number"),
        ("leave meal out", "clear its boxes"),
        ("leave break out", "clear its boxes"),
        ("-minute slots", "-minute steps"),
        ("is not an IANA time zone", "is not a time zone"),
    ];

    public static string InFormWords(string message) =>
        Phrases.Aggregate(message, (text, phrase) =>
            text.Replace(phrase.InFile, phrase.OnForm, StringComparison.Ordinal)
        );

    public Fault OnForm(Fault fault)
    {
        var control = ControlOf(fault.Field);
        if (FormValues.PercentAt(control) is { } percent)
            return new Fault(control, percent.Advice(filled.GetValueOrDefault(control, "")));

        if (ShareSum().Match(fault.Message) is { Success: true } sum)
        {
            var total = Words.Percent(Cells.Number(sum.Groups[1].Value) ?? 0, "0.##");
            var first = control == "demand.priorities" ? $"{control}.{RowOf(control, entry: 0)}.share" : control;
            return new Fault(first, $"The shares add up to {total}, and must add up to 100%. Correct them.");
        }

        if (control.StartsWith(ResponseForm.CarsPerCall + ".", StringComparison.Ordinal))
            return new Fault(control, "Give percentages that add up to 100, such as 70, 30.");

        var message = OtherTour().Replace(fault.Message, other => $"Tour {RowOf("constraints.tours", other) + 1}");
        return new Fault(control, InFormWords(message));
    }

    private int RowOf(string list, Match place) => RowOf(list, int.Parse(place.Groups[1].Value));

    /// <summary>Blank and removed rows are closed up before the file is read, so its numbers differ.</summary>
    private int RowOf(string list, int entry)
    {
        var rows = filled
            .Keys.Where(name => name.StartsWith(list + ".", StringComparison.Ordinal))
            .Select(name => (int?)Cells.Number(name[(list.Length + 1)..].Split('.')[0]));
        return rows.Distinct().Order().ElementAtOrDefault(entry) ?? entry;
    }

    private string ControlOf(string field)
    {
        if (OwnControls.TryGetValue(field.Split('[')[0], out var own))
            return own;

        var steps = FormErrors.ControlOf(field).Split('.');
        for (var i = 1; i < steps.Length; i++)
        {
            if (int.TryParse(steps[i], out var entry))
                steps[i] = $"{RowOf(string.Join('.', steps[..i]), entry)}";
        }

        var control = string.Join('.', steps);

        // The hours away share one place in the file.
        var parts = filled.Keys.Where(name => name.StartsWith(control + ".", StringComparison.Ordinal));
        return control == "staffing.hoursAway" ? WorstOf(parts) ?? control : control;
    }

    /// <summary>One that is below 0, or else the largest.</summary>
    private string? WorstOf(IEnumerable<string> controls) =>
        controls.MaxBy(name => Cells.Number(filled[name]) is { } hours and >= 0 ? hours : double.MaxValue);

    [GeneratedRegex(@"^The shares add up to (-?[0-9.]+),")]
    private static partial Regex ShareSum();

    [GeneratedRegex(@"\btours\[([0-9]{1,4})\]")]
    private static partial Regex OtherTour();
}
