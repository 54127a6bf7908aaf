using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Studies;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Studies;

internal sealed record StudyStarted(string Id, int Number);

/// <summary>Asking for a study, stopping it, and adopting a row as the plan's next iteration.</summary>
internal sealed class StudyCommands(Ledger ledger, StudyJobs jobs, PlanCommands plans, ServiceSettings settings)
{
    private const int MostOtherPlans = 200;

    public static string QuestionOf(string name) =>
        name == SimulationStudy.Name ? SimulationStudy.Question : StudyKind.Named(name).Question;

    /// <summary>On that iteration, or else the latest.</summary>
    public async Task<Answer> RequestAsync(
        Caller caller,
        string id,
        int? iteration,
        string name,
        IReadOnlyList<string> options,
        IReadOnlyList<string> otherPlans,
        string? reason
    )
    {
        await using var session = ledger.Store.QuerySession();
        var listing = await session.LoadAsync<PlanListing>(id);
        if (
            listing is null
            || await IterationView.LoadAsync(session, id, iteration ?? listing.Iteration) is not { } view
        )
            return Answer.NotFound("such iteration");

        // A repeat of a request that was taken gets its first answer, whatever has become of the plan since.
        if (await ledger.RememberedAsync(caller) is { } remembered)
            return remembered;

        if (name == SimulationStudy.Name && view.Result is null)
            return Answer.Conflict("A simulation needs an evaluated iteration. Wait for its result.");

        _ = jobs.Prepare(name, view, options);
        var others = await OthersAsync(session, name, [.. otherPlans.Except([id])]);
        var why = Reasons.Checked(reason ?? QuestionOf(name));
        return await ledger.WriteAsync(caller, async writing =>
        {
            var stream = await writing.StreamAsync<PlanView>(id);
            var number = (int)(stream.StartingVersion ?? 0) + 1;
            if (
                await JobQueue.AddAsync(writing, StudyView.IdOf(id, number), settings.MostJobsPerAccount) is { } refusal
            )
                return refusal;

            writing.Append(
                stream,
                writing.Stamp(new StudyRequested(number, name, options, others), id, view.Iteration, why)
            );
            return new Answer(StatusCodes.Status202Accepted, new StudyStarted(id, number));
        });
    }

    /// <summary>Part of a study is no answer, so it fails at once. Its worker notices within a second.</summary>
    public Task<Answer> StopAsync(Caller caller, string id, int number, string reason)
    {
        var order = new StopOrder(caller.Name, Reasons.Checked(reason));
        return ledger.WriteAsync(caller, async writing =>
        {
            var jobId = StudyView.IdOf(id, number);
            if (await writing.Session.LoadAsync<Job>(jobId) is not { } job)
            {
                var ended = await writing.Session.CheckExistsAsync<StudyView>(jobId);
                return ended
                    ? Answer.Conflict("There is nothing to stop: this study has ended.")
                    : Answer.NotFound("such study");
            }

            await JobQueue.FailAsync(writing, jobs, job with { Stop = order }, order.Explain());
            return new Answer(StatusCodes.Status202Accepted, new StudyStarted(id, number));
        });
    }

    /// <param name="row">Counted from 1.</param>
    public async Task<Answer> AdoptAsync(Caller caller, string id, int number, int row, int basedOn, string reason)
    {
        await using var session = ledger.Store.QuerySession();
        if (
            await session.LoadAsync<StudyView>(StudyView.IdOf(id, number)) is not { Result: { } result } study
            || row < 1
            || row > result.Rows.Count
        )
            return Answer.NotFound("such row");
        if (result.Adoptions[row - 1] is not { } adoption || (study.Others.Count > 0 && row > 1))
            return Answer.Conflict("This row has no schedule for this plan to adopt.");
        var studied = (await IterationView.LoadAsync(session, id, study.Iteration))?.Plan
            ?? throw new InvalidOperationException("The study's iteration is missing.");
        return await plans.ReviseAsync(caller, id, basedOn, reason, _ =>
            adoption.Schedule is { } schedule
                ? new ScheduleProposed(studied, schedule)
                : new PlanRevised(adoption.Plan ?? studied)
        );
    }

    private static async Task<PlanAt[]> OthersAsync(Marten.IQuerySession session, string name, string[] ids)
    {
        var others = await session.LoadManyAsync<PlanListing>(ids.Take(MostOtherPlans));
        if (others.Count < ids.Length || (name == "precincts") != (others.Count > 0))
            throw new BadInputException(
                "plans",
                $"The precincts study, and no other, takes the ids of 1 to {MostOtherPlans} other plans."
            );

        return [.. others.OrderBy(other => other.Id).Select(other => new PlanAt(other.Id, other.Iteration))];
    }
}
