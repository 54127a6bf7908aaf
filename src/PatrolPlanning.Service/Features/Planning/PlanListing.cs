using JasperFx.Events;
using Marten;
using Marten.Events.Aggregation;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Views;

namespace PatrolPlanning.Service.Features.Planning;

/// <summary>A plan's row in the list.</summary>
public sealed record PlanListing(string Id, string Name, DateTimeOffset UpdatedAt, IterationSummary Latest)
{
    public string? Precinct => Latest.Precinct;

    public int Iteration => Latest.Iteration;

    public IterationStatus Status => Latest.Status;

    /// <inheritdoc cref="PlanView.ArchivedAt"/>
    public DateTimeOffset? ArchivedAt { get; init; }

    public static PlanListing Fold(PlanListing? listing, PlanEvent recorded)
    {
        if (recorded is IterationBegun begun)
        {
            var summary = IterationSummary.Of(begun);
            return new PlanListing(begun.PlanId, begun.Plan.Name, begun.At, summary)
            {
                ArchivedAt = listing?.ArchivedAt,
            };
        }

        if (listing is null)
            throw new InvalidOperationException("A plan's stream must start with PlanOpened.");

        return listing with
        {
            UpdatedAt = recorded.At,
            Latest = listing.Latest.After(recorded),
            ArchivedAt = recorded.ArchivedAfter(listing.ArchivedAt),
        };
    }

    /// <summary>The most recently changed first.</summary>
    internal static async Task<Page<PlanListing>> PageAsync(
        IQuerySession session,
        Paging paging,
        PlanFilter? filter = null
    )
    {
        var plans = (filter ?? new PlanFilter()).Apply(session.Query<PlanListing>());
        var page = await paging.OfAsync(plans.OrderByDescending(plan => plan.UpdatedAt));
        var rows = new List<PlanListing?>();
        foreach (var row in page.Items)
            rows.Add(row.Latest.Approval.Status == ApprovalStatus.Draft ? row : await CheckedAsync(session, row));

        return page with
        {
            Items = [.. rows.OfType<PlanListing>()],
        };
    }

    /// <summary>One plan that is withheld must not take the list of the others with it.</summary>
    private static async Task<PlanListing?> CheckedAsync(IQuerySession session, PlanListing row)
    {
        try
        {
            return await session.LoadCheckedAsync<PlanListing>(row.Id);
        }
        catch (BrokenHistoryException broken)
        {
            var blank = new IterationSummary(
                row.Iteration,
                "",
                row.UpdatedAt,
                "",
                HandMade: false,
                row.Precinct,
                TimeZone: null
            );
            return row with { Latest = blank with { Status = IterationStatus.Failed, Outcome = broken.Message } };
        }
    }
}

internal sealed class PlanListProjection : SingleStreamProjection<PlanListing, string>, IViewProjection<PlanListing>
{
    public PlanListProjection() => EventCatalog.KindsOf<PlanEvent>().ForEach(IncludeType);

    public string? IdOf(IEvent stored) => stored.Data is PlanEvent ? stored.StreamKey : null;

    public override PlanListing? Evolve(PlanListing? snapshot, string id, IEvent e) =>
        PlanListing.Fold(snapshot, (PlanEvent)e.Data);
}
