using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Approval;

public sealed record Approve(Caller Caller, string PlanId, int Iteration, Reason Reason, string Digest, Reason? Waiver)
    : ReviewCommand(Caller, PlanId, Iteration, Reason);

public sealed record Approved(string Digest, string? Waiver) : ReviewStep
{
    private const int MostShortfallsListed = 40;

    internal override string NameOnRecord => "approve";

    public override Refusal? Refuse(PlanView plan, IterationSummary iteration) =>
        SignOffs.Lacks(Roles, Role.Approver)
        ?? ApprovalRules.CannotApprove(plan, iteration, Actor)
        ?? SignOffs.Stale(iteration, Digest)
        ?? LacksWaiver(iteration.Shortfalls);

    public override HistoryEntry Update(HistoryEntry entry) => entry with { Waiver = Waiver };

    public override string Tell() =>
        ActorDid($"approved iteration {Iteration}") + (Waiver is null ? "" : $" Waiver: “{Waiver}”");

    protected override ApprovalState Update(ApprovalState approval)
    {
        Signature[] approvals = [.. approval.Approvals, Signature.Of(this) with { Waiver = Waiver }];
        var isEnough = approvals.Length >= approval.ApprovalsNeeded;
        return approval with { Status = isEnough ? ApprovalStatus.Approved : approval.Status, Approvals = approvals };
    }

    private Refusal? LacksWaiver(IReadOnlyList<string> shortfalls)
    {
        if (shortfalls.Count == 0 || !string.IsNullOrWhiteSpace(Waiver))
            return null;

        var listed = string.Join(' ', shortfalls.Take(MostShortfallsListed));
        var rest =
            shortfalls.Count > MostShortfallsListed
                ? $" There are {Words.Count(shortfalls.Count, "shortfall")} in all."
                : "";
        return Refusal.Conflict($"This schedule can be approved only with a written waiver. {listed}{rest}");
    }
}

public static class ApproveHandler
{
    public static Task<(PlanView?, EventStamp)> LoadAsync(Approve command, LedgerTransaction ledger) =>
        command.LoadPlanAsync(ledger);

    public static Decision Handle(Approve command, PlanView? plan, EventStamp stamp)
    {
        var decision = command.Take(new Approved(command.Digest, command.Waiver?.Text), plan, stamp);
        return decision.Outcome.Refusal is null ? decision.SignCheckpoint() : decision;
    }
}
