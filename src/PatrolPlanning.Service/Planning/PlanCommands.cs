using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Planning;

internal sealed record IterationStarted(string Id, int Iteration);

/// <summary>Opens and revises plans. Each command appends one event and queues the work; nothing is solved here.</summary>
internal sealed class PlanCommands(Ledger ledger, ServiceSettings settings)
{
    public Task<Answer> OpenAsync(Caller caller, Plan plan, string? reason) => ledger.WriteAsync(caller, async writing =>
    {
        var id = Guid.CreateVersion7().ToString();
        var stream = await writing.Session.Events.FetchForWriting<PlanView>(id);
        return await BeginAsync(writing, stream, writing.Stamp(new PlanOpened(plan), id, 1, Reasons.Checked(reason ?? "A new plan")), StatusCodes.Status201Created);
    });

    /// <param name="revise">Given the plan as it stands, makes the event. It throws if the input is bad.</param>
    public Task<Answer> ReviseAsync(Caller caller, string id, int basedOn, string reason, Func<Plan, IterationBegun> revise) => ledger.WriteAsync(caller, async writing =>
    {
        var stream = await writing.Session.Events.FetchForWriting<PlanView>(id);
        if (stream.Aggregate is not { } plan) return Answer.NotFound("such plan");
        var begun = revise(plan.Plan);
        if (basedOn != plan.Iteration)
            return Answer.Conflict($"This revision is based on iteration {basedOn}, but the latest is {plan.Iteration}, by {plan.Iterations[^1].Actor}. Read that one, then send yours again with basedOn {plan.Iteration}.");
        begun = writing.Stamp(begun with { Changes = PlanDiff.Between(plan.Plan, begun.Plan) }, id, plan.Iteration + 1, Reasons.Checked(reason));
        return await BeginAsync(writing, stream, begun, StatusCodes.Status202Accepted);
    });

    private async Task<Answer> BeginAsync(Writing writing, JasperFx.Events.IEventStream<PlanView> stream, IterationBegun begun, int status)
    {
        PlanRules.Enforce(begun.Plan);
        object work = begun is ScheduleProposed ? new EvaluateSchedule(begun.PlanId, begun.Iteration) : new SolveSchedule(begun.PlanId, begun.Iteration);
        if (await Job.QueueAsync(writing, IterationView.IdOf(begun.PlanId, begun.Iteration), work, settings.MostJobsPerAccount) is { } refusal) return refusal;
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
