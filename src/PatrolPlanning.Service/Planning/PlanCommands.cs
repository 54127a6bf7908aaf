using JasperFx.Events;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Planning;

internal sealed record IterationStarted(string Id, int Iteration);

/// <summary>Opens, revises and stops plans. Input is read and checked before the lock is taken; nothing is solved here.</summary>
internal sealed class PlanCommands(Ledger ledger, IterationJobs jobs, ServiceSettings settings)
{
    public Task<Answer> OpenAsync(Caller caller, Plan plan, string? reason)
    {
        var why = Reasons.Checked(reason ?? "A new plan");
        PlanRules.Enforce(plan);
        return ledger.WriteAsync(caller, async writing =>
        {
            var id = Guid.CreateVersion7().ToString();
            var stream = await writing.StreamAsync<PlanView>(id);
            return await BeginAsync(
                writing,
                stream,
                writing.Stamp(new PlanOpened(plan), id, 1, why),
                StatusCodes.Status201Created
            );
        });
    }

    /// <param name="revise">Given the plan that the revision is based on, makes the event. It throws if the input is bad.</param>
    public async Task<Answer> ReviseAsync(
        Caller caller,
        string id,
        int basedOn,
        string reason,
        Func<Plan, IterationBegun> revise
    )
    {
        if (await BaseAsync(id, basedOn) is not { } based)
            return Answer.NotFound("such plan");

        var begun = revise(based.Plan);
        var why = Reasons.Checked(reason);
        PlanRules.Enforce(begun.Plan);
        begun = begun with { Changes = PlanDiff.Between(based.Plan, begun.Plan) };
        return await ledger.WriteAsync(caller, async writing =>
        {
            var stream = await writing.StreamAsync<PlanView>(id);
            if (stream.Aggregate is not { } plan)
                return Answer.NotFound("such plan");

            if (basedOn != plan.Iteration || basedOn != based.Iteration)
                return Answer.Conflict(
                    $"This revision is based on iteration {basedOn}, but the latest is {plan.Iteration}, by {plan.Iterations[^1].Actor}. Read that one, then send yours again with basedOn {plan.Iteration}."
                );

            return await BeginAsync(
                writing,
                stream,
                writing.Stamp(begun, id, plan.Iteration + 1, why),
                StatusCodes.Status202Accepted
            );
        });
    }

    public Task<Answer> StopAsync(Caller caller, string id, int iteration, string reason)
    {
        var why = Reasons.Checked(reason);
        return ledger.WriteAsync(caller, async writing =>
        {
            var stream = await writing.StreamAsync<PlanView>(id);
            if (stream.Aggregate?.Find(iteration) is not { } summary)
                return Answer.NotFound("such iteration");

            if (await writing.Session.LoadAsync<Job>(IterationView.IdOf(id, iteration)) is not { } job)
                return Answer.Conflict(
                    $"There is nothing to stop: this iteration is already {CamelCase.Of(summary.Status)}."
                );

            if (job.Stop is null)
            {
                writing.Append(stream, writing.Stamp(new StopRequested(), id, iteration, why));
                await JobQueue.StopAsync(writing, jobs, job, new StopOrder(caller.Name, why));
            }

            return new Answer(StatusCodes.Status202Accepted, new IterationStarted(id, iteration));
        });
    }

    /// <summary>That iteration, whose plan never changes, or else the latest, so that bad input is still named first.</summary>
    private async Task<IterationView?> BaseAsync(string id, int basedOn)
    {
        await using var session = ledger.Store.QuerySession();
        if (await IterationView.LoadAsync(session, id, basedOn) is { } named)
            return named;

        var listing = await session.LoadAsync<PlanListing>(id);
        return listing is null ? null : await IterationView.LoadAsync(session, id, listing.Iteration);
    }

    private async Task<Answer> BeginAsync(
        Writing writing,
        IEventStream<PlanView> stream,
        IterationBegun begun,
        int status
    )
    {
        var jobId = IterationView.IdOf(begun.PlanId, begun.Iteration);
        if (await JobQueue.AddAsync(writing, jobId, settings.MostJobsPerAccount) is { } refusal)
            return refusal;

        writing.Append(stream, begun);
        return new Answer(status, new IterationStarted(begun.PlanId, begun.Iteration));
    }
}

internal static class Reasons
{
    public static string Checked(string? text, string field = "reason")
    {
        var faults = new Faults();
        PlanRules.CheckText(text ?? "", Limits.ReasonLength, field, faults, lines: true);
        faults.ThrowIfAny();
        return text?.Trim() ?? "";
    }
}
