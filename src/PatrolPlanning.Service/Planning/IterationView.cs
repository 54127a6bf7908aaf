using System.Globalization;
using System.Text.Json.Serialization;
using JasperFx.Events;
using Marten;
using Marten.Events.Projections;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Planning;

/// <summary>One iteration in full: its inputs, its outcome, and where its approval stands.</summary>
internal sealed record IterationView(string Id, string PlanId, Plan Plan, IterationSummary Summary)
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

    public static IterationView Fold(IterationView? view, Recorded recorded)
    {
        if (recorded is IterationBegun begun)
            return new IterationView(
                IdOf(begun.PlanId, begun.Iteration),
                begun.PlanId,
                begun.Plan,
                IterationSummary.Of(begun)
            )
            {
                Schedule = (begun as ScheduleProposed)?.Schedule,
            };
        view = view is null
            ? throw new InvalidOperationException("The iteration has not begun.")
            : view with
            {
                Summary = view.Summary.After(recorded),
            };
        return recorded switch
        {
            ScheduleSolved solved => view with { Schedule = solved.Schedule, Proof = solved.Proof },
            EvaluationRecorded evaluation => view with { Result = evaluation.Result },
            StopRequested stop => view with { StoppedBy = stop.Actor },
            NoScheduleExists none => view with { NoSchedule = none.Why },
            _ => view,
        };
    }
}

internal sealed class IterationProjection : MultiStreamProjection<IterationView, string>
{
    public IterationProjection()
    {
        EventNames.OfPlans.ForEach(IncludeType);
        Identities<Recorded>(recorded =>
            recorded is ScheduleDeployed or DeploymentCancelled
                ? []
                : [IterationView.IdOf(recorded.PlanId, recorded.Iteration)]
        );
    }

    public override IterationView? Evolve(IterationView? snapshot, string id, IEvent e) =>
        IterationView.Fold(snapshot, (Recorded)e.Data);
}
