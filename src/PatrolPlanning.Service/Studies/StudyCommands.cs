using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Simulation;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.Studies;
using PatrolPlanning.Files.Text;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;
using Wolverine.Attributes;

namespace PatrolPlanning.Service.Studies;

[MessageIdentity("run-study")]
internal sealed record RunStudy(string PlanId, int Number);

internal sealed record StudyStarted(string Id, int Number);

/// <summary>Studies and simulations as durable jobs, and adopting a row as the plan's next iteration.</summary>
internal sealed class StudyCommands(Ledger ledger, JobRunner jobs, PlanCommands plans, ServiceSettings settings)
{
    public static string QuestionOf(string name) => name == SimulationStudy.Name ? SimulationStudy.Question : StudyKind.Named(name).Question;

    /// <summary>On that iteration, or else the latest.</summary>
    public Task<Answer> RequestAsync(Caller caller, string id, int? iteration, string name, IReadOnlyList<string> options, IReadOnlyList<string> otherPlans, string? reason) => ledger.WriteAsync(caller, async writing =>
    {
        var stream = await writing.Session.Events.FetchForWriting<PlanView>(id);
        if (stream.Aggregate is not { } plan || await IterationView.LoadAsync(writing.Session, id, iteration ?? plan.Iteration) is not { } view) return Answer.NotFound("such iteration");
        if (name == SimulationStudy.Name && view.Result is null) return Answer.Conflict("A simulation needs an evaluated iteration. Wait for its result.");
        _ = Prepare(name, view, options);
        var others = await writing.Session.LoadManyAsync<PlanListing>(otherPlans.Except([id]));
        if (others.Count < otherPlans.Except([id]).Count() || (name == "precincts") != (others.Count > 0) || others.Count > 200)
            throw new BadInputException("plans", "The precincts study, and no other, takes the ids of 1 to 200 other plans.");

        var number = (int)(stream.StartingVersion ?? 0) + 1;
        if (await Job.QueueAsync(writing, StudyView.IdOf(id, number), new RunStudy(id, number), settings.MostJobsPerAccount) is { } refusal) return refusal;
        var asked = new StudyRequested(number, name, options, [.. others.OrderBy(other => other.Id).Select(other => new PlanAt(other.Id, other.Iteration))]);
        writing.Append(stream, writing.Stamp(asked, id, view.Iteration, Reasons.Checked(reason ?? QuestionOf(name))));
        return new Answer(StatusCodes.Status202Accepted, new StudyStarted(id, number));
    });

    /// <param name="row">Counted from 1.</param>
    public async Task<Answer> AdoptAsync(Caller caller, string id, int number, int row, int basedOn, string reason)
    {
        await using var session = ledger.Store.QuerySession();
        if (await session.LoadAsync<StudyView>(StudyView.IdOf(id, number)) is not { Result: { } result } study || row < 1 || row > result.Rows.Count) return Answer.NotFound("such row");
        if (result.Adoptions[row - 1] is not { } adoption || (study.Others.Count > 0 && row > 1)) return Answer.Conflict("This row has no schedule for this plan to adopt.");
        var studied = (await IterationView.LoadAsync(session, id, study.Iteration))?.Plan ?? throw new InvalidOperationException("The study's iteration is missing.");
        return await plans.ReviseAsync(caller, id, basedOn, reason, _ => adoption.Schedule is { } schedule ? new ScheduleProposed(studied, schedule) : new PlanRevised(adoption.Plan ?? studied));
    }

    public async Task HandleAsync(RunStudy message, CancellationToken cancel)
    {
        var id = StudyView.IdOf(message.PlanId, message.Number);
        await using var session = ledger.Store.QuerySession();
        if (await session.LoadAsync<StudyView>(id, cancel) is not { Status: IterationStatus.Solving } study || await IterationView.LoadAsync(session, study.PlanId, study.Iteration) is not { } view) return;
        var others = await session.LoadManyAsync<IterationView>(study.Others.Select(other => IterationView.IdOf(other.PlanId, other.Iteration)));
        var outcome = await jobs.RunAsync(
            id,
            work => new StudyRecorded(study.Number, study.Name, Prepare(study.Name, view, study.Options)([.. others.OrderBy(other => other.Id).Select(other => other.Plan)], work), Planner.Version),
            why => new StudyFailed(study.Number, study.Name, why),
            cancel);
        await ledger.WriteAsync(Caller.System, async writing =>
        {
            if (outcome is null || await writing.Session.LoadAsync<StudyView>(id) is not { Status: IterationStatus.Solving }) return Answer.Conflict("The study already has its outcome.");
            writing.Append(await writing.Session.Events.FetchForWriting<PlanView>(study.PlanId), writing.Stamp(outcome, study.PlanId, study.Iteration, $"Asked for by {study.Actor}"));
            writing.Session.Delete<Job>(id);
            return Answer.Ok("");
        });
    }

    /// <summary>Checks the options now, and gives the work to do later.</summary>
    private Func<Plan[], JobWork, Study> Prepare(string name, IterationView view, IReadOnlyList<string> options)
    {
        if (name == SimulationStudy.Name && SimulationStudy.Read(Settings.Parse(options)) is var simulation)
            return (_, work) => SimulationStudy.Table(new Simulator(view.Plan, view.Schedule ?? new Schedule(), simulation).Run(news => work.Progress = news, work.Stop));
        var kind = StudyKind.Named(name);
        var request = kind.Request(view.Plan, Settings.Parse(options)) with { Schedule = view.Result?.Schedule, TimeLimitSeconds = settings.SolveSeconds };
        return (others, work) => kind.Run(request with { Others = others, Stop = work.Stop, Progress = news => work.Progress = news });
    }
}
