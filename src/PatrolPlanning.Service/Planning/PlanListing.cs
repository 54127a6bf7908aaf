using JasperFx.Events;
using Marten;
using Marten.Events.Aggregation;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Planning;

/// <summary>A plan's row in the list.</summary>
internal sealed record PlanListing(string Id, string Name, DateTimeOffset UpdatedAt, IterationSummary Latest)
{
    public string? Precinct => Latest.Precinct;

    public int Iteration => Latest.Iteration;

    public IterationStatus Status => Latest.Status;

    public static PlanListing Fold(PlanListing? listing, Recorded recorded) =>
        (listing, recorded) switch
        {
            (_, IterationBegun begun) => new PlanListing(
                begun.PlanId,
                begun.Plan.Name,
                begun.At,
                IterationSummary.Of(begun)
            ),
            (null, _) => throw new InvalidOperationException("A plan's stream must start with PlanOpened."),
            _ => listing with
            {
                UpdatedAt = recorded.At,
                Latest = recorded.Iteration == listing.Iteration ? listing.Latest.After(recorded) : listing.Latest,
            },
        };

    /// <summary>The most recently changed first.</summary>
    public static Task<Page<PlanListing>> PageAsync(IQuerySession session, Paging paging) =>
        paging.OfAsync(session.Query<PlanListing>().OrderByDescending(plan => plan.UpdatedAt));
}

internal sealed class PlanListProjection : SingleStreamProjection<PlanListing, string>
{
    public PlanListProjection() => EventNames.OfPlans.ForEach(IncludeType);

    public override PlanListing? Evolve(PlanListing? snapshot, string id, IEvent e) =>
        PlanListing.Fold(snapshot, (Recorded)e.Data);
}
