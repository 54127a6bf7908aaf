using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Approval;

/// <summary>Whether a step may follow the plan's events so far. The service asks before it appends, and the auditor's replay asks again.</summary>
internal static class ApprovalRules
{
    public static Answer? Refuse(PlanView plan, ReviewStep step)
    {
        if (plan.Find(step.Iteration) is not { } iteration)
            return Answer.NotFound("such iteration");
        return step switch
        {
            Submitted submitted => Lacks(step, Role.Planner)
                ?? CannotSubmit(iteration)
                ?? Stale(iteration, submitted.Digest)
                ?? When(submitted.ApprovalsNeeded < 1, "At least one approval is needed."),
            Withdrawn => Lacks(step, Role.Planner) ?? NotSubmitted(iteration),
            Approved approved => Lacks(step, Role.Approver)
                ?? CannotApprove(plan, iteration, step.Actor)
                ?? Stale(iteration, approved.Digest)
                ?? NeedsWaiver(iteration, approved),
            Rejected rejected => Lacks(step, Role.Approver)
                ?? NotSubmitted(iteration)
                ?? Stale(iteration, rejected.Digest),
            _ => step.Roles.Contains(Role.Planner) ? null : Lacks(step, Role.Approver),
        };
    }

    public static Answer? CannotApprove(PlanView plan, IterationSummary iteration, string actor) =>
        plan.AuthorsOf(iteration.Iteration)
            .Concat(iteration.Approval.Submissions.Select(submission => submission.Actor))
            .Contains(actor, StringComparer.OrdinalIgnoreCase)
            ? Answer.Forbidden("You wrote or submitted this iteration's inputs, so another approver must approve it.")
            : NotSubmitted(iteration)
                ?? When(
                    iteration.Approval.Approvals.Any(approval => approval.Actor == actor),
                    "You have already approved it. The other approvals must come from other people."
                );

    public static Answer? CannotSubmit(IterationSummary iteration) =>
        When(
            iteration.Status != IterationStatus.Evaluated,
            $"Only an evaluated iteration can be submitted, and this one is {CamelCase.Of(iteration.Status)}."
        )
        ?? When(
            iteration.Approval.Status == ApprovalStatus.Rejected,
            "This iteration was rejected. Revise the plan and submit the new one."
        )
        ?? When(
            iteration.Approval.Status is ApprovalStatus.Submitted or ApprovalStatus.Approved,
            $"This iteration is already {CamelCase.Of(iteration.Approval.Status)}."
        );

    public static Answer? Lacks(RoleBound step, Role role) =>
        step.Roles.Contains(role)
            ? null
            : Answer.Forbidden($"This needs the {CamelCase.Of(role)} role. Ask an admin for it.");

    public static Answer? Stale(IterationSummary iteration, string digest) =>
        When(
            digest != iteration.Digest,
            "The digest is not this iteration's. Read the iteration again and send the digest that it shows."
        );

    public static Answer? When(bool refused, string why) => refused ? Answer.Conflict(why) : null;

    private static Answer? NotSubmitted(IterationSummary iteration) =>
        When(
            iteration.Approval.Status != ApprovalStatus.Submitted,
            $"This step is for an iteration that awaits approval, and this one's approval is {CamelCase.Of(iteration.Approval.Status)}."
        );

    private static Answer? NeedsWaiver(IterationSummary iteration, Approved approved) =>
        When(
            iteration.Shortfalls.Count > 0 && string.IsNullOrWhiteSpace(approved.Waiver),
            $"This schedule can be approved only with a written waiver. {string.Join(' ', iteration.Shortfalls.Take(40))}{(iteration.Shortfalls.Count > 40 ? $" There are {Words.Count(iteration.Shortfalls.Count, "shortfall")} in all." : "")}"
        );
}
