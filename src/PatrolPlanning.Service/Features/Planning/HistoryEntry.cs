using JasperFx.Events;
using Marten;
using Marten.Events.Projections;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Views;

namespace PatrolPlanning.Service.Features.Planning;

/// <summary>
/// One event as a manager reads it: who did what, when and why, without the bulk of plans and results.
/// </summary>
public sealed record HistoryEntry(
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

    /// <inheritdoc cref="IterationView.StartedFrom"/>
    public IReadOnlyList<int>? StartedFrom { get; init; }

    /// <inheritdoc cref="IterationView.ContinuesFrom"/>
    public int? ContinuesFrom { get; init; }

    /// <inheritdoc cref="IterationView.TimeLimitSeconds"/>
    public double? TimeLimitSeconds { get; init; }

    public string? Outcome { get; init; }

    public int? Cars { get; init; }

    /// <summary>Those in the schedule's squads, if it has any.</summary>
    public int? Officers { get; init; }

    public string? Waiver { get; init; }

    public string? Study { get; init; }

    /// <summary>The oldest first.</summary>
    internal static async Task<Page<HistoryEntry>> PageAsync(IQuerySession session, string planId, Paging paging)
    {
        var entries = await session.ListCheckedAsync<HistoryEntry>(planId);
        return paging.Of([.. entries.OrderBy(entry => entry.Version)]);
    }
}

internal sealed partial class HistoryProjection : EventProjection, IViewProjection<HistoryEntry>
{
    public HistoryProjection() => EventCatalog.KindsOf<PlanEvent>().ForEach(IncludeType);

    public string? IdOf(IEvent stored) => stored.Data is PlanEvent ? $"{stored.StreamKey}/{stored.Version}" : null;

    public HistoryEntry Evolve(HistoryEntry? snapshot, string id, IEvent e)
    {
        var recorded = (PlanEvent)e.Data;
        var type = EventCatalog.NameOf(recorded);
        return recorded.Update(
            new HistoryEntry(
                id,
                recorded.PlanId,
                e.Version,
                type,
                recorded.At,
                recorded.Actor,
                recorded.Reason,
                recorded.Iteration
            )
        );
    }

    public override ValueTask ApplyAsync(IDocumentOperations operations, IEvent e, CancellationToken cancellation)
    {
        if (IdOf(e) is { } id)
            operations.Store(Evolve(snapshot: null, id, e));

        return ValueTask.CompletedTask;
    }
}
