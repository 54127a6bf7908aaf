using System.Text.Json;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Storage;
using Wolverine.Attributes;

namespace PatrolPlanning.Service.Planning;

[MessageIdentity("solve-schedule")]
internal sealed record SolveSchedule(string PlanId, int Iteration);

/// <summary>For a plan that a short search did not settle. It has a queue of its own, so that it holds up no other.</summary>
[MessageIdentity("solve-at-length")]
internal sealed record SolveAtLength(string PlanId, int Iteration);

[MessageIdentity("evaluate-schedule")]
internal sealed record EvaluateSchedule(string PlanId, int Iteration);

/// <summary>Runs the engine outside any transaction, then records its outcome. A message may come twice, even at once: the second outcome is dropped.</summary>
internal sealed class SolveHandlers(Ledger ledger, JobRunner jobs, ServiceSettings settings)
{
    private const double ShortSearchSeconds = 5;

    public Task HandleAsync(SolveSchedule message, CancellationToken cancel) => SolveAsync(message.PlanId, message.Iteration, Math.Min(ShortSearchSeconds, settings.SolveSeconds), cancel);

    public Task HandleAsync(SolveAtLength message, CancellationToken cancel) => SolveAsync(message.PlanId, message.Iteration, settings.SolveSeconds, cancel);

    public async Task HandleAsync(EvaluateSchedule message, CancellationToken cancel)
    {
        if (await LoadAsync(message.PlanId, message.Iteration) is not { Status: IterationStatus.Solving, Schedule: { } schedule } view) return;
        var planText = await RecordedPlanAsync(view);
        await RecordAsync(view, await RunAsync(view, work =>
        {
            var result = Planner.Evaluate(view.Plan, schedule, view.Proof, work.Stop);
            return new EvaluationRecorded(result, Digest.Of(view.PlanId, view.Iteration, planText, JsonSerializer.Serialize(result, PlanJson.Compact)), Planner.Version);
        }, cancel));
    }

    private async Task SolveAsync(string planId, int iteration, double seconds, CancellationToken cancel)
    {
        if (await LoadAsync(planId, iteration) is not { Status: IterationStatus.Solving, Schedule: null } view) return;
        var last = seconds >= settings.SolveSeconds;
        await RecordAsync(view, await RunAsync(view, work =>
        {
            try
            {
                var (schedule, proof) = Planner.FindSchedule(view.Plan, new SolveOptions { TimeLimitSeconds = seconds, Stop = work.Stop, Progress = bounds => work.Progress = bounds.ToString() });
                return proof.Optimal || last ? new ScheduleSolved(schedule, proof) : null;
            }
            catch (NoScheduleException none) when (!last && (none.Reason.Kind == NoScheduleKind.Undecided || none.Reason.CutShort))
            {
                return null;
            }
        }, cancel));
    }

    private Task<Recorded?> RunAsync(IterationView view, Func<JobWork, Recorded?> compute, CancellationToken cancel) => jobs.RunAsync(
        view.Id,
        work =>
        {
            try
            {
                return compute(work);
            }
            catch (NoScheduleException none) when (none.Reason.Kind != NoScheduleKind.Undecided)
            {
                return new NoScheduleExists(none.Reason, Planner.Version);
            }
        },
        why => new SolveFailed(why, Planner.Version),
        cancel);

    /// <summary>No outcome means that the search goes on at length.</summary>
    private Task<Answer> RecordAsync(IterationView before, Recorded? outcome) => ledger.WriteAsync(Caller.System, async writing =>
    {
        var (planId, iteration) = (before.PlanId, before.Iteration);
        var now = await IterationView.LoadAsync(writing.Session, planId, iteration);
        if (now?.Status != IterationStatus.Solving || (now.Schedule is null) != (before.Schedule is null)) return Answer.Conflict("The iteration already has this outcome.");
        if (outcome is not null)
            writing.Append(await writing.Session.Events.FetchForWriting<PlanView>(planId), writing.Stamp(outcome, planId, iteration, $"Follows from iteration {iteration} by {before.Summary.Actor}"));
        if (outcome is null or ScheduleSolved) writing.Messages.Add(outcome is null ? new SolveAtLength(planId, iteration) : new EvaluateSchedule(planId, iteration));
        else writing.Session.Delete<Job>(before.Id);
        return Answer.Ok("");
    });

    private async Task<IterationView?> LoadAsync(string planId, int iteration)
    {
        await using var session = ledger.Store.QuerySession();
        return await IterationView.LoadAsync(session, planId, iteration);
    }

    private async Task<string> RecordedPlanAsync(IterationView view)
    {
        await using var connection = await ledger.Store.ConnectAsync();
        var text = await connection.ValueAsync<string>("select text from patrol.audit_records where plan = $1 and stream = $1 and time = $2", view.PlanId, view.Summary.At);
        return AuditRecord.Parse(text ?? throw new InvalidOperationException("The iteration has no audit record.")).Payload.GetProperty("plan").GetRawText();
    }
}
