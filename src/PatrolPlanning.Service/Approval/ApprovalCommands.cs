using Marten;
using NodaTime;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Approval;

internal sealed record Reviewed(string Id, int Iteration, string? Digest, ApprovalState Approval);

/// <summary>Review and deployment. These decisions fold the events themselves, so an edited view cannot put anything on the street.</summary>
internal sealed class ApprovalCommands(Ledger ledger, ServiceSettings settings, TimeProvider clock)
{
    public const string Refused = "ApprovalRefused";

    public Task<Answer> SubmitAsync(Caller caller, string id, int n, string reason) => ReviewAsync(caller, id, n, reason, iteration => new Submitted(iteration.Digest ?? "", settings.ApprovalsNeeded));

    public Task<Answer> WithdrawAsync(Caller caller, string id, int n, string reason) => ReviewAsync(caller, id, n, reason, _ => new Withdrawn());

    public Task<Answer> CommentAsync(Caller caller, string id, int n, string reason) => ReviewAsync(caller, id, n, reason, _ => new Commented());

    public Task<Answer> RejectAsync(Caller caller, string id, int n, string digest, string reason) => ReviewAsync(caller, id, n, reason, _ => new Rejected(digest));

    public Task<Answer> ApproveAsync(Caller caller, string id, int n, string digest, string reason, string? waiver) =>
        ReviewAsync(caller, id, n, reason, _ => new Approved(digest, string.IsNullOrWhiteSpace(waiver) ? null : Reasons.Checked(waiver, "waiver")));

    public Task<Answer> DeployAsync(Caller caller, string id, int n, DateOnly from, string? reason, int? replaces) => ledger.WriteAsync(caller, async writing =>
    {
        if (await PlanView.FromEventsAsync(writing.Session, id) is not { } plan || plan.Find(n) is not { } iteration) return Answer.NotFound("such iteration");
        var approvers = iteration.Approval.Approvals.Select(approval => approval.Actor).ToList();
        var deployed = new ScheduleDeployed(iteration.Precinct ?? "", iteration.Digest ?? "", from, Today(iteration.TimeZone), approvers, replaces) { Roles = caller.Roles };
        deployed = writing.Stamp(deployed, id, n, Reasons.Checked(string.IsNullOrWhiteSpace(reason) ? "Deployed as approved" : reason));
        var precinct = await PrecinctAsync(writing.Session, deployed.Precinct);
        return await RecordAsync(writing, precinct, deployed, DeploymentRules.Refuse(plan, deployed) ?? DeploymentRules.Refuse(precinct, deployed), (precinct?.Events ?? 0) + 1);
    });

    public Task<Answer> CancelAsync(Caller caller, string name, int number, string reason) => ledger.WriteAsync(caller, async writing =>
    {
        var precinct = await PrecinctAsync(writing.Session, name);
        if (precinct?.Deployments.FirstOrDefault(other => other.Number == number) is not { } deployment) return Answer.NotFound("such deployment");
        var zone = (await PlanView.FromEventsAsync(writing.Session, deployment.PlanId))?.Find(deployment.Iteration)?.TimeZone;
        var cancelled = writing.Stamp(new DeploymentCancelled(number, Today(zone)) { Roles = caller.Roles }, deployment.PlanId, deployment.Iteration, Reasons.Checked(reason));
        var refusal = ApprovalRules.When(!deployment.Holds, "This deployment was already cancelled or replaced.") ?? DeploymentRules.Refuse(deployment.EffectiveFrom, cancelled);
        return await RecordAsync(writing, precinct, cancelled, refusal, number);
    });

    /// <summary>The date in the plan's time zone, or in the server's if it names none.</summary>
    public DateOnly Today(string? timeZone) => timeZone is null ? DateOnly.FromDateTime(clock.GetLocalNow().DateTime)
        : Instant.FromDateTimeOffset(clock.GetUtcNow()).InZone(DateTimeZoneProviders.Tzdb[timeZone]).Date.ToDateOnly();

    private static async Task<PrecinctView?> PrecinctAsync(IQuerySession session, string name) =>
        (await session.Events.FetchStreamAsync(PrecinctView.IdOf(name))).Select(stored => stored.Data).OfType<Recorded>().Aggregate((PrecinctView?)null, PrecinctView.Fold);

    private static Answer NoteRefusal(Writing writing, Recorded step, Answer refusal)
    {
        if (step is Approved or Rejected or ScheduleDeployed) writing.Note(Refused, new { Step = step switch { Approved => "approve", Rejected => "reject", _ => "deploy" }, step.Iteration, Why = refusal.Refusal }, step.PlanId);
        return refusal;
    }

    private static async Task<Answer> RecordAsync(Writing writing, PrecinctView? before, Recorded step, Answer? refusal, int number)
    {
        if (refusal is not null) return NoteRefusal(writing, step, refusal);
        var after = PrecinctView.Fold(before, step);
        writing.Append(await writing.Session.Events.FetchForWriting<PrecinctView>(after.Id), step);
        writing.SignCheckpoint();
        return Answer.Ok(after.Deployments.Single(deployment => deployment.Number == number));
    }

    private Task<Answer> ReviewAsync(Caller caller, string id, int n, string reason, Func<IterationSummary, ReviewStep> make) => ledger.WriteAsync(caller, async writing =>
    {
        if (await PlanView.FromEventsAsync(writing.Session, id) is not { } plan || plan.Find(n) is not { } iteration) return Answer.NotFound("such iteration");
        var step = writing.Stamp(make(iteration) with { Roles = caller.Roles }, id, n, Reasons.Checked(reason));
        if (ApprovalRules.Refuse(plan, step) is { } refusal) return NoteRefusal(writing, step, refusal);
        writing.Append(await writing.Session.Events.FetchForWriting<PlanView>(id), step);
        if (step is Approved) writing.SignCheckpoint();
        return Answer.Ok(new Reviewed(id, n, iteration.Digest, iteration.Approval.After(step)));
    });
}
