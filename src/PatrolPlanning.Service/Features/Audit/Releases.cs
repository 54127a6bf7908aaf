using System.Text.Json;
using System.Text.RegularExpressions;
using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>
/// Follows which release wrote a plan's records. What the first release did not write is excused in its records only,
/// and a database never goes back to an older release, so no record can earn that excuse by claiming to be old.
/// </summary>
internal sealed partial class Releases
{
    private static readonly Version First = new(1, 0);
    private static readonly Version Second = new(1, 1);

    // What the first release wrote. These lists are history, and never grow.
    private static readonly string[] FirstEvents = Listed(
        """
        PlanOpened RequirementsSet ConstraintsRevised PlanRevised ScheduleProposed ScheduleSolved EvaluationRecorded
        NoScheduleExists SolveFailed Submitted Approved Rejected Withdrawn Commented ScheduleDeployed
        DeploymentCancelled StudyRequested StudyRecorded StudyFailed
        """
    );

    private static readonly string[] FirstEventFields = Listed(
        """
        planId iteration actor at reason plan changes schedule proof result digest engineVersion why message roles
        approvalsNeeded waiver precinct effectiveFrom today approvedBy replaces deployment number name options others
        """
    );

    private static readonly string[] FirstResultFields = Listed(
        """
        verdict cars carHours optimal lowerBoundCarHours lowerBoundDelayProbability meetsTarget startTimes patrolHours
        worstDelayProbability officers onDuty explanation warnings
        tours tours.day tours.start tours.hours tours.cars
        tours.meals tours.meals.start tours.meals.cars tours.meals.minutes
        slots slots.day slots.start slots.callsPerHour slots.required slots.onDuty slots.delayProbability
        slots.peakDelayProbability slots.queueProbability slots.meanQueue slots.meanFreeCars slots.busyShare
        slots.answeredWithinShare slots.meetsTarget slots.binds
        misses misses.target misses.hours misses.limit misses.worst misses.message
        violations violations.constraint violations.message
        """
    );

    private Version newest = First;

    /// <summary>Nothing so far, the last record taken included, can only have come from a later release.</summary>
    public bool IsFirst => newest == First;

    /// <summary>
    /// Whether the release that wrote the last record had this field of a result, such as result.slots[3].day.
    /// </summary>
    public bool Wrote(string path) => !IsFirst || FirstResultFields.Contains(RootAndIndexes().Replace(path, ""));

    /// <summary>
    /// Takes the next event's record, and gives what is wrong with the release that it claims, if anything.
    /// </summary>
    public string? Take(AuditRecord record)
    {
        var fields = record.Payload.EnumerateObject().Select(field => field.Name);
        if (!FirstEvents.Contains(record.Type) || fields.Except(FirstEventFields).Any())
            Reach(Second);

        // A search that gave way may be recorded later than it was made, so its proof is no claim about the record.
        if (record.Payload.TryGetProperty("proof", out var proof))
            Reach(Parse(EngineIn(proof)) ?? Second);

        if (EngineIn(record.Payload) is not { } claim)
            return null;

        var claimed = Parse(claim);
        Reach(claimed ?? Second);
        if (claimed is null || claimed < First)
            return "It names no release that ever was.";

        return claimed < newest ? $"It claims to be from release {claim}, after {newest} or later was in use." : null;
    }

    private static string[] Listed(string names) => names.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static string? EngineIn(JsonElement json) =>
        json.TryGetProperty("engineVersion", out var version) ? version.GetString() : null;

    /// <summary>Patches of one release write the same, and may run side by side.</summary>
    private static Version? Parse(string? text) =>
        Version.TryParse(text, out var version) ? new Version(version.Major, version.Minor) : null;

    [GeneratedRegex(@"^result\.|\[\d+\]")]
    private static partial Regex RootAndIndexes();

    private void Reach(Version release) => newest = release > newest ? release : newest;
}
