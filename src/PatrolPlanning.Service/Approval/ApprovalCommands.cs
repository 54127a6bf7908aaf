using NodaTime;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Approval;

internal sealed record Reviewed(string Id, int Iteration, string? Digest, ApprovalState Approval);

/// <summary>
/// Review and deployment. These decisions fold the events themselves, so an edited view cannot put anything on the
/// street. Each folds its streams before it takes the ledger's lock, and catches up under it.
/// </summary>
internal sealed class ApprovalCommands(Ledger ledger, ServiceSettings settings, TimeProvider clock)
{
    public const string Refused = "ApprovalRefused";

    public Task<Answer> SubmitAsync(Caller caller, string id, int n, string reason) =>
        ReviewAsync(caller, id, n, reason, iteration => new Submitted(
            iteration.Digest ?? "",
            settings.ApprovalsNeeded
        ));

    public Task<Answer> WithdrawAsync(Caller caller, string id, int n, string reason) =>
        ReviewAsync(caller, id, n, reason, _ => new Withdrawn());

    public Task<Answer> CommentAsync(Caller caller, string id, int n, string reason) =>
        ReviewAsync(caller, id, n, reason, _ => new Commented());

    public Task<Answer> RejectAsync(Caller caller, string id, int n, string digest, string reason) =>
        ReviewAsync(caller, id, n, reason, _ => new Rejected(digest));

    public Task<Answer> ApproveAsync(Caller caller, string id, int n, string digest, string reason, string? waiver) =>
        ReviewAsync(caller, id, n, reason, _ => new Approved(
            digest,
            string.IsNullOrWhiteSpace(waiver) ? null : Reasons.Checked(waiver, "waiver")
        ));

    public async Task<Answer> DeployAsync(Caller caller, string id, int n, DateOnly from, string? reason, int? replaces)
    {
        var planStream = await FoldPlanAsync(id);

        // An iteration's precinct never changes, so it can be read before the lock.
        var precinctName = planStream.State?.Find(n)?.Precinct ?? "";
        var precinctStream = await FoldPrecinctAsync(precinctName);
        return await ledger.WriteAsync(caller, async writing =>
        {
            var plan = await planStream.CatchUpAsync(writing.Session);
            if (plan?.Find(n) is not { } iteration)
                return Answer.NotFound("such iteration");
            var approvers = iteration.Approval.Approvals.Select(approval => approval.Actor).ToList();
            var today = Today(iteration.TimeZone);
            var deployed = new ScheduleDeployed(precinctName, iteration.Digest ?? "", from, today, approvers, replaces);
            var why = Reasons.Checked(string.IsNullOrWhiteSpace(reason) ? "Deployed as approved" : reason);
            deployed = writing.Stamp(deployed with { Roles = caller.Roles }, id, n, why);
            var precinct = await precinctStream.CatchUpAsync(writing.Session);
            var refusal = DeploymentRules.Refuse(plan, deployed) ?? DeploymentRules.Refuse(precinct, deployed);
            return await RecordAsync(writing, precinctStream, deployed, refusal, (precinct?.Events ?? 0) + 1);
        });
    }

    public async Task<Answer> CancelAsync(Caller caller, string name, int number, string reason)
    {
        var precinctStream = await FoldPrecinctAsync(name);
        var seen = precinctStream.State?.Find(number);
        var plan = seen is null ? null : (await FoldPlanAsync(seen.PlanId)).State;
        return await ledger.WriteAsync(caller, async writing =>
        {
            var precinct = await precinctStream.CatchUpAsync(writing.Session);
            if (seen is null || precinct?.Find(number) is not { } deployment)
                return Answer.NotFound("such deployment");
            var today = Today(plan?.Find(deployment.Iteration)?.TimeZone);
            var cancelled = new DeploymentCancelled(number, today) { Roles = caller.Roles };
            cancelled = writing.Stamp(cancelled, deployment.PlanId, deployment.Iteration, Reasons.Checked(reason));
            var refusal = ApprovalRules.When(!deployment.Holds, "This deployment was already cancelled or replaced.")
                ?? DeploymentRules.Refuse(deployment.EffectiveFrom, cancelled);
            return await RecordAsync(writing, precinctStream, cancelled, refusal, number);
        });
    }

    /// <summary>The date in the plan's time zone, or in the server's if it names none.</summary>
    public DateOnly Today(string? timeZone) =>
        timeZone is null
            ? DateOnly.FromDateTime(clock.GetLocalNow().DateTime)
            : Instant
                .FromDateTimeOffset(clock.GetUtcNow())
                .InZone(DateTimeZoneProviders.Tzdb[timeZone])
                .Date.ToDateOnly();

    private static Answer NoteRefusal(Writing writing, Recorded step, Answer refusal)
    {
        if (step is Approved or Rejected or ScheduleDeployed)
            writing.Note(
                Refused,
                new
                {
                    Step = step switch
                    {
                        Approved => "approve",
                        Rejected => "reject",
                        _ => "deploy",
                    },
                    step.Iteration,
                    Why = refusal.Refusal,
                },
                step.PlanId
            );
        return refusal;
    }

    private static async Task<Answer> RecordAsync(
        Writing writing,
        FoldedStream<PrecinctView> precinct,
        Recorded step,
        Answer? refusal,
        int number
    )
    {
        if (refusal is not null)
            return NoteRefusal(writing, step, refusal);
        var after = PrecinctView.Fold(precinct.Key, precinct.State, step);
        writing.Append(await writing.Session.Events.FetchForWriting<PrecinctView>(after.Id), step);
        writing.SignCheckpoint();
        return Answer.Ok(after.Deployments.Single(deployment => deployment.Number == number));
    }

    private async Task<Answer> ReviewAsync(
        Caller caller,
        string id,
        int n,
        string reason,
        Func<IterationSummary, ReviewStep> make
    )
    {
        var planStream = await FoldPlanAsync(id);
        return await ledger.WriteAsync(caller, async writing =>
        {
            var plan = await planStream.CatchUpAsync(writing.Session);
            if (plan?.Find(n) is not { } iteration)
                return Answer.NotFound("such iteration");
            var step = writing.Stamp(make(iteration) with { Roles = caller.Roles }, id, n, Reasons.Checked(reason));
            if (ApprovalRules.Refuse(plan, step) is { } refusal)
                return NoteRefusal(writing, step, refusal);
            writing.Append(await writing.Session.Events.FetchForWriting<PlanView>(id), step);
            if (step is Approved)
                writing.SignCheckpoint();
            return Answer.Ok(new Reviewed(id, n, iteration.Digest, iteration.Approval.After(step)));
        });
    }

    private async Task<FoldedStream<PlanView>> FoldPlanAsync(string id)
    {
        await using var session = ledger.Store.QuerySession();
        var stream = PlanView.Stream(id);
        await stream.CatchUpAsync(session);
        return stream;
    }

    private async Task<FoldedStream<PrecinctView>> FoldPrecinctAsync(string name)
    {
        await using var session = ledger.Store.QuerySession();
        var key = await PrecinctView.StreamOfAsync(session, name);
        var stream = new FoldedStream<PrecinctView>(key, (before, step) => PrecinctView.Fold(key, before, step));
        await stream.CatchUpAsync(session);
        return stream;
    }
}
