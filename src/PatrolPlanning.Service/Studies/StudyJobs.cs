using Marten;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Simulation;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Files.Studies;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Studies;

/// <summary>A study's or a simulation's job, which is one step.</summary>
internal sealed class StudyJobs(ServiceSettings settings) : IJobKind
{
    public bool Owns(string jobId) => jobId.Split('/') is [_, "study", _];

    public async Task<JobStep> NextStepAsync(IQuerySession session, string jobId)
    {
        var study = await LoadAsync<StudyView>(session, jobId);
        var view = await LoadAsync<IterationView>(session, IterationView.IdOf(study.PlanId, study.Iteration));
        var others = await session.LoadManyAsync<IterationView>(
            study.Others.Select(other => IterationView.IdOf(other.PlanId, other.Iteration))
        );
        Plan[] otherPlans = [.. others.OrderBy(other => other.Id).Select(other => other.Plan)];
        return work =>
        {
            var result = Prepare(study.Name, view, study.Options)(otherPlans, work);

            // Rows whose searches were cut short would compare unfairly with the rest.
            work.Stop.ThrowIfCancellationRequested();
            return new StepResult(new StudyRecorded(study.Number, study.Name, result, Planner.Version));
        };
    }

    public async Task<bool> AppendAsync(Writing writing, Job job, Recorded outcome)
    {
        var study = await LoadAsync<StudyView>(writing.Session, job.Id);
        var stream = await writing.StreamAsync<PlanView>(study.PlanId);
        var reason = job.Stop?.Reason ?? $"Asked for by {study.Actor}";
        writing.Append(stream, writing.Stamp(outcome, study.PlanId, study.Iteration, reason));
        return true;
    }

    public async Task FailAsync(Writing writing, Job job, string why)
    {
        var study = await LoadAsync<StudyView>(writing.Session, job.Id);
        await AppendAsync(writing, job, new StudyFailed(study.Number, study.Name, why));
    }

    /// <summary>Checks the options now, and gives the work to do later.</summary>
    public Func<Plan[], JobWork, Study> Prepare(string name, IterationView view, IReadOnlyList<string> options)
    {
        if (name == SimulationStudy.Name)
        {
            var simulation = SimulationStudy.Read(Settings.Parse(options));
            return (_, work) =>
            {
                var simulator = new Simulator(view.Plan, view.Schedule ?? new Schedule(), simulation, work.Stop);
                return SimulationStudy.Table(simulator.Run(news => work.Progress = news));
            };
        }

        var kind = StudyKind.Named(name);
        var request = kind.Request(view.Plan, Settings.Parse(options)) with
        {
            Schedule = view.Result?.Schedule,
            TimeLimitSeconds = settings.SolveSeconds,
        };
        return (others, work) =>
            kind.Run(
                request with
                {
                    Others = others,
                    Stop = work.Stop,
                    Abandon = work.Stop,
                    Progress = news => work.Progress = news,
                }
            );
    }

    private static async Task<T> LoadAsync<T>(IQuerySession session, string id)
        where T : class =>
        await session.LoadAsync<T>(id)
        ?? throw new InvalidOperationException("The job's view is missing. Run `patrol db rebuild`.");
}
