using System.Text.Json;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Audit;

/// <summary>One record told in plain words, with what was confirmed about it and what was found wrong.</summary>
internal sealed record ReplayStep(
    long Index,
    DateTimeOffset Time,
    string Actor,
    string Type,
    int? Iteration,
    string Story,
    IReadOnlyList<string> Confirmed,
    IReadOnlyList<string> Faults
);

internal sealed record ReplayReport(
    bool Reproduces,
    bool RulesKept,
    string? BundleFault,
    IReadOnlyList<ReplayStep> Steps
)
{
    public bool Passed => Reproduces && RulesKept && BundleFault is null;

    public string Conclusion =>
        BundleFault
        ?? $"{(Reproduces ? "Every result reproduces" : "A result does NOT reproduce")}, and the approval rules were {(RulesKept ? "kept" : "NOT kept")}.";
}

/// <summary>Goes through a bundle's records, deriving each result again and holding each decision against the rules.</summary>
internal sealed class Replay(CancellationToken cancel)
{
    private readonly Dictionary<int, (IterationView View, string PlanText)> iterations = [];
    private readonly Dictionary<long, ScheduleDeployed> deployments = [];
    private readonly List<ReplayStep> steps = [];
    private PlanView? plan;
    private bool reproduces = true;
    private bool rulesKept = true;

    public static ReplayReport Run(Bundle bundle, Action<string>? progress = null, CancellationToken cancel = default)
    {
        if (BundleVerifier.CheckRecords(bundle) is { } fault)
            return new ReplayReport(false, false, fault, []);
        var replay = new Replay(cancel);
        foreach (var (i, bundled) in bundle.Records.Index())
        {
            progress?.Invoke($"record {i + 1} of {bundle.Count}");
            replay.Take(AuditRecord.Parse(bundled.Text));

            // A search that was cut short would be reported as a fault.
            cancel.ThrowIfCancellationRequested();
        }

        return new ReplayReport(replay.reproduces, replay.rulesKept, null, replay.steps);
    }

    private void Take(AuditRecord record)
    {
        var (findings, story, iteration) = (new Findings(), Story.OfNote(record), (int?)null);
        try
        {
            if (record.Stream is not null)
            {
                var recorded = record.Event();
                (story, iteration) = (Story.Of(recorded), recorded.Iteration);
                findings.Require(
                    (recorded.Actor, recorded.At, recorded.PlanId) == (record.Actor, record.Time, record.Plan),
                    "The event's actor, time or plan is not its record's."
                );
                Check(record, recorded, findings);
                if (record.Stream == record.Plan)
                    Apply(record, recorded);
            }
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or BadInputException
                        or NoScheduleException
                        or InvalidOperationException
                        or ArgumentException
                        or NullReferenceException
            )
        {
            findings.Faults.Add("It cannot be derived from the records before it: " + error.Message);
            reproduces = false;
        }

        steps.Add(
            new ReplayStep(
                record.Index,
                record.Time,
                record.Actor,
                record.Type,
                iteration,
                story,
                findings.Confirmed,
                findings.Faults
            )
        );
    }

    private void Check(AuditRecord record, Recorded recorded, Findings findings)
    {
        if (recorded is ReviewStep or ScheduleDeployed or DeploymentCancelled)
        {
            var state = plan ?? throw new InvalidOperationException("No plan was opened.");
            var refusal = recorded switch
            {
                ReviewStep step => ApprovalRules.Refuse(state, step),
                ScheduleDeployed deployed => DeploymentRules.Refuse(state, deployments[record.Version ?? 0] = deployed),
                _ => DeploymentRules.Refuse(
                    deployments[((DeploymentCancelled)recorded).Deployment].EffectiveFrom,
                    (DeploymentCancelled)recorded
                ),
            };
            findings.Require(refusal is null, "This broke the approval rules: " + refusal?.Refusal);
            rulesKept &= findings.Faults.Count == 0;
            return;
        }

        if (recorded is IterationBegun begun)
            Rederive.Changes(plan, begun, findings);
        if (recorded is ScheduleSolved or NoScheduleExists or EvaluationRecorded or SolveFailed)
        {
            var (view, planText) = iterations[recorded.Iteration];
            findings.Require(view.Status == IterationStatus.Solving, "The iteration already had its result.");
            Rederive.Outcome(view, recorded, findings, cancel);
            if (recorded is EvaluationRecorded evaluation)
                findings.Require(
                    evaluation.Digest
                        == Digest.Of(
                            view.PlanId,
                            view.Iteration,
                            planText,
                            record.Payload.GetProperty("result").GetRawText()
                        ),
                    "The digest is not that of these inputs and this result."
                );
        }

        reproduces &= findings.Faults.Count == 0;
    }

    private void Apply(AuditRecord record, Recorded recorded)
    {
        plan = PlanView.Fold(plan, recorded);
        var (view, planText) =
            recorded is IterationBegun
                ? (null, record.Payload.GetProperty("plan").GetRawText())
                : iterations[recorded.Iteration];
        iterations[recorded.Iteration] = (IterationView.Fold(view, recorded), planText);
    }
}

internal sealed class Findings
{
    public List<string> Confirmed { get; } = [];

    public List<string> Faults { get; } = [];

    public void Require(bool holds, string fault, string? confirmation = null)
    {
        if (!holds)
            Faults.Add(fault);
        else if (confirmation is not null)
            Confirmed.Add(confirmation);
    }
}
