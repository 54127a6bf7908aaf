using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Features.Accounts;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Policies;

public sealed record SetApprovalPolicy(Caller Caller, string Precinct, ApprovalPolicy Policy, Reason Reason)
    : LedgerCommand(Caller)
{
    private const int MostApprovals = 20;

    /// <summary>With no count, the named approvers are all that are needed.</summary>
    public static SetApprovalPolicy Of(Caller caller, string precinct, int? count, string[] names, string reason)
    {
        var faults = new Faults();
        var needed = count ?? Math.Max(1, names.Length);
        PlanRules.CheckPrecinct(precinct, faults);
        faults.InRange(needed, 1, MostApprovals, "approvalsNeeded");
        faults.Require(
            names.Length <= needed,
            "approvers",
            $"{names.Length} are named, which is more than the approvals needed. Raise that number, or name fewer."
        );
        faults.Require(
            names.DistinctBy(UnicodeNames.Key).Count() == names.Length,
            "approvers",
            "Someone is named twice. Each person approves once."
        );
        faults.ThrowIfAny();
        return new SetApprovalPolicy(caller, precinct.Trim(), new ApprovalPolicy(needed, names), new Reason(reason));
    }
}

public sealed record ApprovalPolicySet(string Precinct, ApprovalPolicy Policy) : RecordedEvent
{
    public override string Tell() => ActorDid($"set precinct {Precinct} to need {Policy.InWords()}");
}

/// <summary>The account of each named approver, or null where there is none.</summary>
public sealed record NamedApprovers(IReadOnlyList<Account?> Accounts);

public static class SetApprovalPolicyHandler
{
    public static async Task<(NamedApprovers, EventStamp)> LoadAsync(
        SetApprovalPolicy command,
        LedgerTransaction ledger
    )
    {
        var stamp = await ledger.LockAsync();
        var accounts = new List<Account?>();
        foreach (var name in command.Policy.Approvers)
            accounts.Add(await Account.FindAsync(ledger.Session, name));

        return (new NamedApprovers(accounts), stamp);
    }

    public static Decision Handle(SetApprovalPolicy command, NamedApprovers named, EventStamp stamp)
    {
        if (SignOffs.Lacks(command.Caller.Roles, Role.Admin) is { } refusal)
            return refusal;

        var names = new List<string>();
        foreach (var (typed, account) in command.Policy.Approvers.Zip(named.Accounts))
        {
            if (account is not { Disabled: false } || !account.Roles.Contains(Role.Approver))
            {
                var why = $"{Spelling.Quote(typed)} is not an enabled account with the approver role.";
                return new Refusal(RefusalKind.BadInput, $"Named approvers: {why} Check it under Accounts.");
            }

            names.Add(account.Name);
        }

        var policy = command.Policy with { Approvers = names };
        var set = stamp.On(new ApprovalPolicySet(command.Precinct, policy) { Reason = command.Reason.Text });
        return Decision.Reply(policy).Append(PolicyView.KeyOf(command.Precinct), set).SignCheckpoint();
    }
}
