using System.Text.Json;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Planning;

/// <summary>One field that differs. A side on which it is not set is left out.</summary>
internal sealed record Change(string Field, JsonElement? From, JsonElement? To);

/// <summary>The inputs and the outcomes that differ between two iterations.</summary>
internal sealed record PlanDiff(int From, int To, IReadOnlyList<Change> Inputs, IReadOnlyList<Change> Outcomes)
{
    public static PlanDiff Of(IterationView from, IterationView to) =>
        new(from.Iteration, to.Iteration, Between(from.Plan, to.Plan), Between(Outcome(from), Outcome(to)));

    public static List<Change> Between<T>(T from, T to) =>
        [
            .. Compare(
                "",
                JsonSerializer.SerializeToElement(from, PlanJson.Compact),
                JsonSerializer.SerializeToElement(to, PlanJson.Compact)
            ),
        ];

    private static object Outcome(IterationView view) =>
        new
        {
            view.Status,
            view.Summary.HandMade,
            Verdict = view.Summary.Outcome,
            view.Result?.Cars,
            view.Result?.CarHours,
            view.Result?.StartTimes,
            view.Result?.Optimal,
            view.Result?.MeetsTarget,
            view.Result?.WorstDelayProbability,
            view.Result?.PatrolHours,
            view.Result?.Officers,
            Tours = (view.Result?.Tours ?? []).ToDictionary(tour => tour.Label(), tour => tour.Cars),
            OnDuty = (view.Result?.Slots ?? []).ToDictionary(slot => slot.Label(), slot => slot.OnDuty),
        };

    private static IEnumerable<Change> Compare(string path, JsonElement? from, JsonElement? to)
    {
        if (from is { ValueKind: JsonValueKind.Object } before && to is { ValueKind: JsonValueKind.Object } after)
        {
            static JsonElement? Field(JsonElement parent, string name) =>
                parent.TryGetProperty(name, out var value) ? value : null;
            return before
                .EnumerateObject()
                .Concat(after.EnumerateObject())
                .Select(field => field.Name)
                .Distinct()
                .SelectMany(name =>
                    Compare(path.Length == 0 ? name : $"{path}.{name}", Field(before, name), Field(after, name))
                );
        }

        // Lists of plain values change as a whole; lists of tours and overrides, entry by entry.
        if (
            from is { ValueKind: JsonValueKind.Array } old
            && to is { ValueKind: JsonValueKind.Array } revised
            && old.EnumerateArray().Concat(revised.EnumerateArray()).All(item => item.ValueKind == JsonValueKind.Object)
        )
        {
            static JsonElement? Item(JsonElement list, int i) => i < list.GetArrayLength() ? list[i] : null;
            return Enumerable
                .Range(0, Math.Max(old.GetArrayLength(), revised.GetArrayLength()))
                .SelectMany(i => Compare($"{path}[{i}]", Item(old, i), Item(revised, i)));
        }

        return from is { } one && to is { } other && JsonElement.DeepEquals(one, other)
            ? []
            : [new Change(path, from, to)];
    }
}
