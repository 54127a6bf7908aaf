using System.Text.Json.Serialization;
using JasperFx.Events;
using Marten;
using Marten.Events.Aggregation;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Views;

namespace PatrolPlanning.Service.Features.Planning;

/// <summary>A plan as it stands: its latest iteration in full, and all of them in brief.</summary>
public sealed record PlanView(
    string Id,
    Plan Plan,
    DateTimeOffset CreatedAt,
    DateTimeOffset UpdatedAt,
    IReadOnlyList<IterationSummary> Iterations
)
{
    public string Name => Plan.Name;

    public string? Precinct => Plan.Precinct;

    public int Iteration => Iterations.Count;

    public IterationStatus Status => Iterations[^1].Status;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Digest => Iterations[^1].Digest;

    public ApprovalState Approval => Iterations[^1].Approval;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public PlanResult? Result { get; init; }

    /// <summary>Null unless it is archived.</summary>
    public DateTimeOffset? ArchivedAt { get; init; }

    public static PlanView Fold(PlanView? plan, PlanEvent recorded)
    {
        if (plan is null)
        {
            return recorded is PlanOpened opened
                ? new PlanView(opened.PlanId, opened.Plan, opened.At, opened.At, [IterationSummary.Of(opened)])
                : throw new InvalidOperationException("A plan's stream must start with PlanOpened.");
        }

        plan = plan with { UpdatedAt = recorded.At, ArchivedAt = recorded.ArchivedAfter(plan.ArchivedAt) };
        if (recorded is IterationBegun begun)
            return plan with
            {
                Plan = begun.Plan,
                Result = null,
                Iterations = [.. plan.Iterations, IterationSummary.Of(begun)],
            };

        if (recorded is EvaluationRecorded evaluation && recorded.Iteration == plan.Iteration)
            plan = plan with { Result = evaluation.Result };

        return plan with
        {
            Iterations = [.. plan.Iterations.Select(summary => summary.After(recorded))],
        };
    }

    /// <summary>As its events give it, checked against their digests, whatever is stored.</summary>
    public static Task<PlanView?> LoadAsync(IQuerySession session, string id) => session.LoadCheckedAsync<PlanView>(id);

    /// <summary>From the events stamped up to that instant.</summary>
    public static Task<PlanView?> AsOfAsync(IQuerySession session, string id, DateTimeOffset instant) =>
        session.LoadCheckedAsOfAsync<PlanView>(id, instant);

    public IterationSummary? Find(int iteration) => Iterations.ElementAtOrDefault(iteration - 1);

    /// <summary>Whoever began this iteration or revised the plan before it.</summary>
    public IEnumerable<string> AuthorsOf(int iteration) =>
        Iterations
            .Take(iteration)
            .Where(summary => !summary.ScheduleOnly || summary.Iteration == iteration)
            .Select(summary => summary.Actor);

    /// <summary>From the events themselves, for a decision that must trust no stored view.</summary>
    internal static FoldedStream<PlanView> Stream(string id) => new(id, Fold);

    /// <summary>An id from a request may name a stream that is not a plan's.</summary>
    private static PlanView? Fold(PlanView? plan, IEvent stored) =>
        stored.Data is PlanEvent recorded ? Fold(plan, recorded) : plan;
}

internal sealed class PlanProjection : SingleStreamProjection<PlanView, string>, IViewProjection<PlanView>
{
    public PlanProjection() => EventCatalog.KindsOf<PlanEvent>().ForEach(IncludeType);

    public string? IdOf(IEvent stored) => stored.Data is PlanEvent ? stored.StreamKey : null;

    public override PlanView? Evolve(PlanView? snapshot, string id, IEvent e) =>
        PlanView.Fold(snapshot, (PlanEvent)e.Data);
}
