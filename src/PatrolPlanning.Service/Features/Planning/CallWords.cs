using System.Text.Json;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Features.Planning;

/// <summary>A change to the calls or their length, as a manager would say it.</summary>
internal static class CallWords
{
    public const string Rates = "demand.callsPerHour";
    public const string Minutes = "demand.serviceMinutes";
    public const string Source = "demand.source";
    private const string FirstFile = Source + ".files[0]";
    private const string Warnings = Source + ".warnings";

    // Less than these is rounding.
    private const double LeastChange = 0.0005;
    private const double LeastShift = 0.005;

    private const int QuartersInWeek = 7 * 24 * 4;

    public static string TellRates(JsonElement from, JsonElement to)
    {
        var before = DemandOf(from);
        var after = DemandOf(to);
        if (after.CallsPerHour.Count == 0)
            return $"Call data of {PerDay(before)} calls a day removed";
        if (before.CallsPerHour.Count == 0)
            return $"Call data of {PerDay(after)} calls a day added";

        var daily = $"from {PerDay(before)} to {PerDay(after)} a day";
        if (before.CallsPerDay == 0 || after.CallsPerDay == 0)
            return $"Calls changed {daily}";

        var growth = (after.CallsPerDay / before.CallsPerDay) - 1;
        var total =
            Math.Abs(growth) < LeastChange
                ? $"Calls still about {PerDay(after)} a day"
                : $"Calls {(growth < 0 ? "cut" : "raised")} by {Words.Percent(Math.Abs(growth), "0.#")}, {daily}";
        var moved = Shares(before).Zip(Shares(after), (then, now) => Math.Abs(now - then)).Sum() / 2;
        return moved < LeastShift ? total : $"{total}, with {Words.Percent(moved, "0.#")} of them moved to other hours";
    }

    public static string TellMinutes(JsonElement from, JsonElement to)
    {
        if (Numbers(to).Length == 0)
            return "Time on a call removed";
        if (Numbers(from).Length == 0)
            return $"Time on a call set to {Words.Number(Numbers(to).Average(), "0.##")} minutes";

        var before = Numbers(from).Average();
        var after = Numbers(to).Average();
        var varies = from.ValueKind == JsonValueKind.Array || to.ValueKind == JsonValueKind.Array;
        var unit = varies ? "minutes, on average over the hours" : "minutes";
        var verb = after.CompareTo(before) switch
        {
            < 0 => "cut",
            > 0 => "raised",
            0 => "changed",
        };
        return $"Time on a call {verb} from {Words.Number(before, "0.##")} to {Words.Number(after, "0.##")} {unit}";
    }

    /// <summary>One sentence for all that changed under the source, if anything did.</summary>
    public static string? TellSource(IEnumerable<Change> changes)
    {
        var parts = changes.Where(IsOfSource).ToList();
        if (parts.Count == 0)
            return null;

        if (parts.Exists(part => part is { Field: Source or FirstFile, To: null }))
            return "The plan no longer names an export for its calls";

        if (parts is [{ Field: Warnings } warnings])
            return $"The warnings about the export were {(warnings.To is null ? "removed" : "changed")}";

        var isAnotherFile = parts.Exists(part => part.Field == Source || part.Field.Contains(".files"));
        return isAnotherFile ? "The plan names another export for its calls" : "The export was read in another way";
    }

    public static bool IsOfSource(Change change) => change.Field.StartsWith(Source, StringComparison.Ordinal);

    private static double[] Numbers(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select(item => item.GetDouble())]
            : [value.GetDouble()];

    private static Demand DemandOf(JsonElement rates) => new() { CallsPerHour = Numbers(rates), ServiceMinutes = [1] };

    private static string PerDay(Demand demand) => Words.Number(demand.CallsPerDay, "#,0.#");

    /// <summary>The share of a week's calls in each of its quarter hours.</summary>
    private static IEnumerable<double> Shares(Demand demand)
    {
        var rates = demand.Over(days: 7).CallsPerHour;
        var total = rates.Average() * QuartersInWeek;
        return Enumerable.Range(0, QuartersInWeek).Select(i => rates[i * rates.Count / QuartersInWeek] / total);
    }
}
