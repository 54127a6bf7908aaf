using System.Globalization;
using System.Text.Json.Serialization;
using JasperFx.Events;
using Marten;
using Marten.Events.Projections;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Log;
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

    /// <summary>The earlier iterations whose schedules its search was given to begin from, if any.</summary>
    public IReadOnlyList<int>? StartedFrom { get; init; }

    /// <summary>For a longer search: the iteration that it goes on from.</summary>
    public int? ContinuesFrom { get; init; }

    /// <summary>For a longer search: its own limit, in place of the service's.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>The earlier iteration whose schedule and proof it took over without a search, if any.</summary>
    public int? KeptFrom { get; init; }

    public static string IdOf(string planId, int iteration) => $"{planId}/{iteration}";

    public static (string PlanId, int Iteration) PartsOf(string id)
    {
        var parts = id.Split('/');
        return (parts[0], int.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    /// <summary>As its events give it, checked against its digest, whatever is stored.</summary>
    public static Task<IterationView?> LoadAsync(IQuerySession session, string planId, int iteration) =>
        session.LoadCheckedAsync<IterationView>(IdOf(planId, iteration));

    public static async Task<IterationView?> LatestAsync(IQuerySession session, string planId)
    {
        var listing = await session.LoadCheckedAsync<PlanListing>(planId);
        return listing is null ? null : await LoadAsync(session, planId, listing.Iteration);
    }

    public static IterationView Fold(IterationView? view, PlanEvent recorded)
    {
        if (recorded is IterationBegun begun)
        {
            var id = IdOf(begun.PlanId, begun.Iteration);
            var opened = new IterationView(id, begun.PlanId, begun.Plan, IterationSummary.Of(begun))
            {
                Schedule = begun.Kept?.Schedule,
                Proof = begun.Kept?.Proof,
                KeptFrom = begun.Kept?.From,
            };
            return begun.Update(opened);
        }

        if (view is null)
            throw new InvalidOperationException("The iteration has not begun.");

        return recorded.Update(view with { Summary = view.Summary.After(recorded) });
    }
}

internal sealed class IterationProjection
    : MultiStreamProjection<IterationView, string>,
        IViewProjection<IterationView>,
        IDigested
{
    public IterationProjection()
    {
        EventCatalog.KindsOf<PlanEvent>().ForEach(IncludeType);
        Identity<PlanEvent>(IdOf);
    }

    public string? IdOf(IEvent stored) => stored.Data is PlanEvent recorded ? IdOf(recorded) : null;

    public override IterationView? Evolve(IterationView? snapshot, string id, IEvent e) =>
        IterationView.Fold(snapshot, (PlanEvent)e.Data);

    /// <summary>
    /// The digest must be that of the recorded plan and result, and the one that every later step names.
    /// </summary>
    public string? FaultIn(AuditRecord record, AuditRecord first, object view)
    {
        var iteration = (IterationView)view;
        var isResult = record.Type == nameof(EvaluationRecorded);
        var expected = isResult ? DigestOf(iteration, first, record) : iteration.Digest;
        var fits = !record.Payload.TryGetProperty("digest", out var named) || named.GetString() == expected;
        return fits
            ? null
            : $"Record {record.Index} ({record.Type}) does not have the digest of iteration {iteration.Id}: "
                + "its plan or its result was edited.";
    }

    private static string DigestOf(IterationView iteration, AuditRecord begun, AuditRecord evaluated)
    {
        var planText = begun.Payload.GetProperty("plan").GetRawText();
        var resultText = evaluated.Payload.GetProperty("result").GetRawText();
        return Digest.Of(iteration.PlanId, iteration.Iteration, planText, resultText);
    }

    private static string IdOf(PlanEvent recorded) => IterationView.IdOf(recorded.PlanId, recorded.Iteration);
}
