using System.Text.Json.Serialization;
using JasperFx.Events;
using Marten;
using Marten.Events.Aggregation;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Planning;

[JsonConverter(typeof(CamelCaseEnum<IterationStatus>))]
internal enum IterationStatus
{
    Solving,
    Evaluated,
    Infeasible,
    Failed,
}

/// <summary>An iteration in brief: what lists show of it, and all that decisions about it need.</summary>
internal sealed record IterationSummary(
    int Iteration,
    string Actor,
    DateTimeOffset At,
    string Reason,
    bool HandMade,
    string? Precinct,
    string? TimeZone
)
{
    public IterationStatus Status { get; init; }

    /// <summary>A hand-made schedule for the plan as it stood, which leaves nothing in later iterations.</summary>
    public bool ScheduleOnly { get; init; }

    /// <summary>The verdict, or why there is none.</summary>
    public string? Outcome { get; init; }

    public int? Cars { get; init; }

    public double? CarHours { get; init; }

    public double? WorstDelayProbability { get; init; }

    public bool? MeetsTarget { get; init; }

    /// <summary>The misses and broken constraints that an approver would have to waive.</summary>
    public IReadOnlyList<string> Shortfalls { get; init; } = [];

    public string? Digest { get; init; }

    public ApprovalState Approval { get; init; } = new();

    public static IterationSummary Of(IterationBegun begun) =>
        new(
            begun.Iteration,
            begun.Actor,
            begun.At,
            begun.Reason,
            begun is ScheduleProposed,
            begun.Plan.Precinct,
            begun.Plan.TimeZone
        )
        {
            ScheduleOnly = begun is ScheduleProposed { Changes: [] },
        };

    public IterationSummary After(Recorded recorded) =>
        recorded switch
        {
            EvaluationRecorded { Result: var result } evaluation => this with
            {
                Status = IterationStatus.Evaluated,
                Outcome = result.Verdict,
                Cars = result.Cars,
                CarHours = result.CarHours,
                WorstDelayProbability = result.WorstDelayProbability,
                MeetsTarget = result.MeetsTarget,
                Shortfalls =
                [
                    .. result.Misses.Select(miss => $"It misses {miss.Message}."),
                    .. result.Violations.Select(violation => violation.Message),
                ],
                Digest = evaluation.Digest,
            },
            NoScheduleExists none => this with { Status = IterationStatus.Infeasible, Outcome = none.Why.Message },
            SolveFailed failed => this with { Status = IterationStatus.Failed, Outcome = failed.Message },
            ReviewStep step => this with { Approval = Approval.After(step) },
            _ => this,
        };
}

/// <summary>A plan as it stands: its latest iteration in full, and all of them in brief.</summary>
internal sealed record PlanView(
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

    public static PlanView Fold(PlanView? plan, Recorded recorded) =>
        (plan, recorded) switch
        {
            (null, PlanOpened opened) => new PlanView(
                opened.PlanId,
                opened.Plan,
                opened.At,
                opened.At,
                [IterationSummary.Of(opened)]
            ),
            (null, _) => throw new InvalidOperationException("A plan's stream must start with PlanOpened."),
            (_, IterationBegun begun) => plan with
            {
                Plan = begun.Plan,
                Result = null,
                UpdatedAt = begun.At,
                Iterations = [.. plan.Iterations, IterationSummary.Of(begun)],
            },
            _ => plan with
            {
                UpdatedAt = recorded.At,
                Result =
                    recorded is EvaluationRecorded evaluation && recorded.Iteration == plan.Iteration
                        ? evaluation.Result
                        : plan.Result,
                Iterations =
                [
                    .. plan.Iterations.Select(summary =>
                        summary.Iteration == recorded.Iteration ? summary.After(recorded) : summary
                    ),
                ],
            },
        };

    /// <summary>From the events themselves and not the stored view: as it stands, or as it was at an instant.</summary>
    public static async Task<PlanView?> FromEventsAsync(IQuerySession session, string id, DateTimeOffset? asOf = null)
    {
        var events = (await session.Events.FetchStreamAsync(id, timestamp: asOf?.ToUniversalTime()))
            .Select(stored => stored.Data)
            .OfType<Recorded>()
            .ToList();
        return events is [PlanOpened, ..] ? events.Aggregate((PlanView?)null, Fold) : null;
    }

    /// <summary>An id that names some other kind of stream gives no plan.</summary>
    public static FoldedStream<PlanView> Stream(string id) =>
        new(id, (plan, recorded) => plan is null && recorded is not PlanOpened ? null : Fold(plan, recorded));

    public IterationSummary? Find(int iteration) => Iterations.ElementAtOrDefault(iteration - 1);

    /// <summary>Whoever began this iteration or revised the plan before it.</summary>
    public IEnumerable<string> AuthorsOf(int iteration) =>
        Iterations
            .Take(iteration)
            .Where(summary => !summary.ScheduleOnly || summary.Iteration == iteration)
            .Select(summary => summary.Actor);
}

internal sealed class PlanProjection : SingleStreamProjection<PlanView, string>
{
    public PlanProjection() => EventNames.OfPlans.ForEach(IncludeType);

    public override PlanView? Evolve(PlanView? snapshot, string id, IEvent e) =>
        PlanView.Fold(snapshot, (Recorded)e.Data);
}
