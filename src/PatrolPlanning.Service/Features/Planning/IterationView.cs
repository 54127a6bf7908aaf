using System.Globalization;
using System.Text.Json.Serialization;
using JasperFx.Events;
using Marten;
using Marten.Events.Projections;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Views;

namespace PatrolPlanning.Service.Features.Planning;

/// <summary>One iteration in full: its inputs, its outcome, and where its approval stands.</summary>
public sealed record IterationView(string Id, string PlanId, Plan Plan, IterationSummary Summary)
{
    public int Iteration => Summary.Iteration;

    public IterationStatus Status => Summary.Status;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Digest => Summary.Digest;

    public ApprovalState Approval => Summary.Approval;

    /// <summary>Submitted, and not yet decided.</summary>
    public bool Awaiting => Approval.Status == ApprovalStatus.Submitted;

    public Schedule? Schedule { get; init; }

    public Proof? Proof { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public PlanResult? Result { get; init; }

    public NoSchedule? NoSchedule { get; init; }

    /// <summary>Who ended the search early, if anyone did.</summary>
    public string? StoppedBy { get; init; }

    public static string IdOf(string planId, int iteration) => $"{planId}/{iteration}";

    public static (string PlanId, int Iteration) PartsOf(string id)
    {
        var parts = id.Split('/');
        return (parts[0], int.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    public static Task<IterationView?> LoadAsync(IQuerySession session, string planId, int iteration) =>
        session.LoadAsync<IterationView>(IdOf(planId, iteration));

    public static async Task<IterationView?> LatestAsync(IQuerySession session, string planId)
    {
        var listing = await session.LoadAsync<PlanListing>(planId);
        return listing is null ? null : await LoadAsync(session, planId, listing.Iteration);
    }

    public static IterationView Fold(IterationView? view, PlanEvent recorded)
    {
        if (recorded is IterationBegun begun)
        {
            var id = IdOf(begun.PlanId, begun.Iteration);
            return begun.Update(new IterationView(id, begun.PlanId, begun.Plan, IterationSummary.Of(begun)));
        }

        if (view is null)
            throw new InvalidOperationException("The iteration has not begun.");

        return recorded.Update(view with { Summary = view.Summary.After(recorded) });
    }
}

internal sealed class IterationProjection : MultiStreamProjection<IterationView, string>, IViewProjection<IterationView>
{
    public IterationProjection()
    {
        EventCatalog.KindsOf<PlanEvent>().ForEach(IncludeType);
        Identity<PlanEvent>(IdOf);
    }

    public string? IdOf(IEvent stored) => stored.Data is PlanEvent recorded ? IdOf(recorded) : null;

    public override IterationView? Evolve(IterationView? snapshot, string id, IEvent e) =>
        IterationView.Fold(snapshot, (PlanEvent)e.Data);

    private static string IdOf(PlanEvent recorded) => IterationView.IdOf(recorded.PlanId, recorded.Iteration);
}
