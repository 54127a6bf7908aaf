using Marten;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Core.Settings;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Studies;

/// <summary>A study's or a simulation's job, which is one step.</summary>
public sealed class StudyJobs(ServiceSettings settings) : IJobKind
{
    public bool Owns(string jobId) => jobId.Split('/') is [_, "study", _];

    public bool EndsJob(RecordedEvent outcome) => true;

    public async Task<JobStep> NextStepAsync(IQuerySession session, Job job)
    {
        var study = await JobKinds.ViewAsync<StudyView>(session, job.Id);
        var view = await JobKinds.ViewAsync<IterationView>(session, IterationView.IdOf(study.PlanId, study.Iteration));
        var others = new List<IterationView>();
        foreach (var other in study.Others)
            others.Add(
                await JobKinds.ViewAsync<IterationView>(session, IterationView.IdOf(other.PlanId, other.Iteration))
            );

        Plan[] otherPlans = [.. others.OrderBy(other => other.Id).Select(other => other.Plan)];
        return work =>
        {
            var run = StudyMenu.Prepare(study.Name, view, study.Options, settings.SolveSeconds);
            var result = run(otherPlans, work);

            // Rows whose searches were cut short would compare unfairly with the rest.
            work.Stop.ThrowIfCancellationRequested();
            var recorded = new StudyRecorded(study.Number, study.Name, result, Planner.Version);
            return new StepResult(Of(study, recorded with { TimeLimitSeconds = settings.SolveSeconds }));
        };
    }

    public async Task<RecordedEvent> FailureAsync(IQuerySession session, Job job, string why)
    {
        var study = await JobKinds.ViewAsync<StudyView>(session, job.Id);
        return Of(study, new StudyFailed(study.Number, study.Name, why));
    }

    private static StudyEvent Of(StudyView study, StudyEvent outcome) =>
        outcome with
        {
            PlanId = study.PlanId,
            Iteration = study.Iteration,
            Reason = $"Asked for by {study.Actor}",
        };
}
