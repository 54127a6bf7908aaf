using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Storage;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Planning;

/// <summary>Events in plain words. Views hold no such prose, so the wording can change without a rebuild.</summary>
internal static class Story
{
    public static string Of(Recorded recorded) =>
        recorded switch
        {
            ScheduleDeployed deployed =>
                $"{deployed.Actor} deployed iteration {deployed.Iteration} in precinct {deployed.Precinct} from {deployed.EffectiveFrom:yyyy-MM-dd}: “{deployed.Reason}”",
            DeploymentCancelled cancelled =>
                $"{cancelled.Actor} cancelled the deployment of iteration {cancelled.Iteration}: “{cancelled.Reason}”",
            _ => HistoryEntry.Of(recorded, 0) is var entry && entry.Changes is [_, ..] changes
                ? $"{Of(entry)} {string.Join(". ", changes.Select(Of))}."
                : Of(entry),
        };

    public static string Of(HistoryEntry entry)
    {
        var iteration = $"iteration {entry.Iteration}";
        string Did(string what) => $"{entry.Actor} {what}: “{entry.Reason}”";
        return entry.Type switch
        {
            nameof(PlanOpened) => Did("opened the plan"),
            nameof(RequirementsSet) => Did($"set the requirements for {iteration}"),
            nameof(ConstraintsRevised) => Did($"revised the constraints for {iteration}"),
            nameof(PlanRevised) => Did($"revised the plan for {iteration}"),
            nameof(ScheduleProposed) => Did($"proposed a hand-made schedule as {iteration}"),
            nameof(StopRequested) => Did($"stopped {iteration}"),
            nameof(ScheduleSolved) =>
                $"Iteration {entry.Iteration} was solved with {Words.Count(entry.Cars ?? 0, "car")}, {(entry.Proof?.Optimal == true ? "proved" : "not proved")} best.",
            nameof(EvaluationRecorded) => $"Iteration {entry.Iteration} was evaluated: {entry.Outcome}.",
            nameof(NoScheduleExists) => $"Iteration {entry.Iteration} has no answer. {entry.Outcome}",
            nameof(SolveFailed) => $"Iteration {entry.Iteration} failed. {entry.Outcome}",
            nameof(Submitted) => Did($"submitted {iteration} for approval"),
            nameof(Withdrawn) => Did($"withdrew {iteration}"),
            nameof(Commented) => Did($"commented on {iteration}"),
            nameof(Approved) => Did($"approved {iteration}")
                + (entry.Waiver is { } waiver ? $" Waiver: “{waiver}”" : ""),
            nameof(Rejected) => Did($"rejected {iteration}"),
            nameof(StudyRequested) => Did($"asked for the {entry.Study} study of {iteration}"),
            nameof(StudyRecorded) => $"The {entry.Study} study found: {entry.Outcome}",
            nameof(StudyFailed) => $"The {entry.Study} study failed. {entry.Outcome}",
            _ => Did(entry.Type),
        };
    }

    public static string Of(Change change) =>
        $"{NameOf(change.Field)}: from {Show(change.Field, change.From)} to {Show(change.Field, change.To)}";

    public static string Of(AuditRecord record) => record.Stream is null ? OfNote(record) : Of(record.Event());

    /// <summary>"constraints.tours[0].meal.tourHours" is "Tours 1, meal, tour hours".</summary>
    public static string NameOf(string field)
    {
        var name = field.Split('.')[^1] switch
        {
            "maxDelayProbability" => "callers who may wait",
            "worstDelayProbability" => "callers who wait in the worst slot",
            "optimal" => "proved best",
            _ => string.Join(
                ", ",
                field
                    .Split('.')
                    .Where(step => step is not ("requirements" or "constraints" or "demand"))
                    .Select(step =>
                        step.Contains(':')
                            ? step
                            : string.Join(' ', Cells.WordsOf(step))
                                + (
                                    Cells.Number(step.Split('[', ']').ElementAtOrDefault(1)) is { } index
                                        ? $" {index + 1}"
                                        : ""
                                )
                    )
            ),
        };
        return name.Length == 0 ? field : char.ToUpperInvariant(name[0]) + name[1..];
    }

    public static string Show(string field, JsonElement? value) =>
        value is { ValueKind: JsonValueKind.Number } share && field.EndsWith("Probability", StringComparison.Ordinal)
            ? Words.Percent(share.GetDouble(), "0.##")
        : value is { ValueKind: JsonValueKind.String } && field is "requirements.basis" or "objective"
            ? string.Join(' ', Cells.WordsOf($"{value}"))
        : value is null && field.EndsWith("tourHours", StringComparison.Ordinal) ? "any"
        : Show(value);

    public static string OfNote(AuditRecord record)
    {
        string Field(string name) =>
            record.Payload.ValueKind == JsonValueKind.Object && record.Payload.TryGetProperty(name, out var value)
                ? Show(value)
                : "";
        return record.Type switch
        {
            "Exported" => $"{record.Actor} exported the {Field("what")}.",
            ApprovalCommands.Refused => $"{record.Actor} tried to {Field("step")}, and was refused. {Field("why")}",
            _ =>
                $"{record.Actor}: {string.Join(' ', Cells.WordsOf(record.Type))}{(Field("what") is { Length: > 0 } what ? $" ({what})" : "")}",
        };
    }

    private static string Show(JsonElement? value) =>
        value switch
        {
            null or { ValueKind: JsonValueKind.Null } => "none",
            { ValueKind: JsonValueKind.Number } number => Words.Number(number.GetDouble()),
            { ValueKind: JsonValueKind.Array } list
                when list.GetArrayLength() > 12 && list[0].ValueKind == JsonValueKind.Number =>
                $"{list.GetArrayLength()} values averaging {Words.Number(list.EnumerateArray().Average(item => item.GetDouble()), "0.###")}",
            { ValueKind: JsonValueKind.Array } list => string.Join(
                ", ",
                list.EnumerateArray().Select(item => Show(item))
            ),
            { ValueKind: JsonValueKind.Object } parts =>
                $"({string.Join(", ", parts.EnumerateObject().Select(part => $"{part.Name} {Show(part.Value)}"))})",
            { ValueKind: JsonValueKind.True } => "yes",
            { ValueKind: JsonValueKind.False } => "no",
            { } text => text.ToString(),
        };
}
