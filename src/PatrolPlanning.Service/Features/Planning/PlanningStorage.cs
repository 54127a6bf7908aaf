using JasperFx.Events.Projections;
using Marten;
using PatrolPlanning.Service.Core.Http;

namespace PatrolPlanning.Service.Features.Planning;

internal static class PlanningStorage
{
    public static void AddPlanning(this StoreOptions options)
    {
        options.Projections.Add(new PlanProjection(), ProjectionLifecycle.Inline);
        options.Projections.Add(new PlanListProjection(), ProjectionLifecycle.Inline);
        options.Projections.Add(new IterationProjection(), ProjectionLifecycle.Inline);
        options.Projections.Add(new HistoryProjection(), ProjectionLifecycle.Inline);

        options.Schema.For<PlanView>().DocumentAlias("plan");
        options.Schema.For<PlanListing>().DocumentAlias("listing").Duplicate(plan => plan.UpdatedAt);
        options.Schema.For<IterationView>().DocumentAlias("iteration").Duplicate(iteration => iteration.Awaiting);
        options.Schema.For<HistoryEntry>().DocumentAlias("history").Duplicate(entry => entry.PlanId);
    }
}
