using System.Text.Json;
using Marten;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Planning;

/// <summary>An iteration's job: solve, unless the schedule was made by hand, and then evaluate.</summary>
internal sealed class IterationJobs(ServiceSettings settings) : IJobKind
{
    public bool Owns(string jobId) => jobId.Split('/') is [_, _];

    public async Task<JobStep> NextStepAsync(IQuerySession session, string jobId)
    {
        var view = await LoadAsync(session, jobId);
        if (view.Schedule is not { } schedule)
            return work => Solve(view.Plan, work);

        var planText = await RecordedPlanAsync(session.DocumentStore, view);
        return work => Evaluate(view, schedule, planText, work);
    }

    public async Task<bool> AppendAsync(Writing writing, Job job, Recorded outcome)
    {
        var (planId, iteration) = IterationView.PartsOf(job.Id);
        var stream = await writing.StreamAsync<PlanView>(planId);
        writing.Append(
            stream,
            writing.Stamp(outcome, planId, iteration, $"Follows from iteration {iteration} by {job.Actor}")
        );
        return outcome is not ScheduleSolved;
    }

    public Task FailAsync(Writing writing, Job job, string why) =>
        AppendAsync(writing, job, new SolveFailed(why, Planner.Version));

    private StepResult Solve(Plan plan, JobWork work)
    {
        var options = new SolveOptions
        {
            TimeLimitSeconds = settings.SolveSeconds,
            Stop = work.Stop,
            Abandon = work.Abandon,
            Progress = bounds => work.Progress = bounds.ToString(),
        };
        try
        {
            var (schedule, proof) = Planner.FindSchedule(plan, options);
            return new StepResult(new ScheduleSolved(schedule, proof), CutShort: work.Stop.IsCancellationRequested);
        }
        catch (NoScheduleException none) when (none.Reason.Kind != NoScheduleKind.Undecided)
        {
            return new StepResult(
                new NoScheduleExists(none.Reason, Planner.Version),
                CutShort: work.Stop.IsCancellationRequested
            );
        }
        catch (NoScheduleException) when (work.Stop.IsCancellationRequested)
        {
            throw new OperationCanceledException(work.Stop);
        }
    }

    private static StepResult Evaluate(IterationView view, Schedule schedule, string planText, JobWork work)
    {
        // The best schedule of a stopped search is of no use without its evaluation, which therefore goes on.
        var cancel = view.Summary.HandMade ? work.Stop : work.Abandon;
        try
        {
            var result = Planner.Evaluate(view.Plan, schedule, view.Proof, cancel);
            var digest = Digest.Of(
                view.PlanId,
                view.Iteration,
                planText,
                JsonSerializer.Serialize(result, PlanJson.Compact)
            );
            return new StepResult(new EvaluationRecorded(result, digest, Planner.Version));
        }
        catch (NoScheduleException none)
        {
            return new StepResult(new NoScheduleExists(none.Reason, Planner.Version));
        }
    }

    private static async Task<IterationView> LoadAsync(IQuerySession session, string id) =>
        await session.LoadAsync<IterationView>(id)
        ?? throw new InvalidOperationException("The job's view is missing. Run `patrol db rebuild`.");

    private static async Task<string> RecordedPlanAsync(IDocumentStore store, IterationView view)
    {
        const string RecordAt = "select text from patrol.audit_records where plan = $1 and stream = $1 and time = $2";
        await using var connection = await store.ConnectAsync();
        var text = await connection.ValueAsync<string>(RecordAt, view.PlanId, view.Summary.At)
            ?? throw new InvalidOperationException("The iteration has no audit record.");
        return AuditRecord.Parse(text).Payload.GetProperty("plan").GetRawText();
    }
}
