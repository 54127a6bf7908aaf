using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Settings;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Approval;

public sealed record Submit(Caller Caller, string PlanId, int Iteration, Reason Reason)
    : ReviewCommand(Caller, PlanId, Iteration, Reason);

public sealed record Submitted(string Digest, int ApprovalsNeeded) : ReviewStep
{
    public override Refusal? Refuse(PlanView plan, IterationSummary iteration) =>
        SignOffs.Lacks(Roles, Role.Planner)
        ?? ApprovalRules.CannotSubmit(iteration)
        ?? SignOffs.Stale(iteration, Digest)
        ?? Refusal.ConflictIf(ApprovalsNeeded < 1, "At least one approval is needed.");

    public override string Tell() => ActorDid($"submitted iteration {Iteration} for approval");

    protected override ApprovalState Update(ApprovalState approval) =>
        approval with
        {
            Status = ApprovalStatus.Submitted,
            ApprovalsNeeded = ApprovalsNeeded,
            Submissions = [.. approval.Submissions, Signature.Of(this)],
            Approvals = [],
        };
}

public static class SubmitHandler
{
    public static Task<(PlanView?, EventStamp)> LoadAsync(Submit command, LedgerTransaction ledger) =>
        command.LoadPlanAsync(ledger);

    public static Decision Handle(Submit command, PlanView? plan, EventStamp stamp, ServiceSettings settings)
    {
        var digest = plan?.Find(command.Iteration)?.Digest ?? "";
        return command.Take(new Submitted(digest, settings.ApprovalsNeeded), plan, stamp);
    }
}
