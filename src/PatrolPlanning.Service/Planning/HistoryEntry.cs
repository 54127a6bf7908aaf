using JasperFx.Events;
using Marten;
using Marten.Events.Projections;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Storage;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Planning;

/// <summary>One event as a manager reads it: who did what, when and why, without the bulk of plans and results.</summary>
internal sealed record HistoryEntry(
    string Id,
    string PlanId,
    long Version,
    string Type,
    DateTimeOffset At,
    string Actor,
    string Reason,
    int Iteration
)
{
    public IReadOnlyList<Change>? Changes { get; init; }

    public Proof? Proof { get; init; }

    public string? Outcome { get; init; }

    public int? Cars { get; init; }

    public string? Waiver { get; init; }

    public string? Study { get; init; }

    public static HistoryEntry Of(Recorded recorded, long version)
    {
        var entry = new HistoryEntry(
            $"{recorded.PlanId}/{version}",
            recorded.PlanId,
            version,
            EventNames.Of(recorded),
            recorded.At,
            recorded.Actor,
            recorded.Reason,
            recorded.Iteration
        );
        return recorded switch
        {
            IterationBegun begun => entry with { Changes = begun.Changes },
            ScheduleSolved solved => entry with
            {
                Proof = solved.Proof,
                Cars = solved.Schedule.Tours?.Sum(tour => tour.Cars),
            },
            EvaluationRecorded evaluation => entry with
            {
                Outcome = evaluation.Result.Verdict,
                Cars = evaluation.Result.Cars,
            },
            NoScheduleExists none => entry with { Outcome = none.Why.Message },
            SolveFailed failed => entry with { Outcome = failed.Message },
            Approved approved => entry with { Waiver = approved.Waiver },
            StudyEvent study => entry with
            {
                Study = study.Name,
                Outcome = (study as StudyRecorded)?.Result.Finding ?? (study as StudyFailed)?.Message,
            },
            _ => entry,
        };
    }

    /// <summary>The oldest first.</summary>
    public static Task<Page<HistoryEntry>> PageAsync(IQuerySession session, string planId, Paging paging) =>
        paging.OfAsync(
            session.Query<HistoryEntry>().Where(entry => entry.PlanId == planId).OrderBy(entry => entry.Version)
        );
}

internal sealed class HistoryProjection : IProjection
{
    public Task ApplyAsync(IDocumentOperations operations, IReadOnlyList<IEvent> events, CancellationToken cancellation)
    {
        foreach (var stored in events)
        {
            if (stored.Data is Recorded recorded && stored.StreamKey == recorded.PlanId)
                operations.Store(HistoryEntry.Of(recorded, stored.Version));
        }

        return Task.CompletedTask;
    }
}
