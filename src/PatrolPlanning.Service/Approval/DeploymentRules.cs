using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;
using static PatrolPlanning.Service.Approval.ApprovalRules;

namespace PatrolPlanning.Service.Approval;

/// <summary>Whether a deployment may be made or cancelled, for the service and for the auditor's replay.</summary>
internal static class DeploymentRules
{
    public static Answer? Refuse(PlanView plan, ScheduleDeployed deployed)
    {
        if (plan.Find(deployed.Iteration) is not { } iteration)
            return Answer.NotFound("such iteration");
        return Lacks(deployed, Role.Approver)
            ?? When(
                iteration.Approval.Status != ApprovalStatus.Approved,
                $"Only an approved iteration can be deployed, and this one's approval is {CamelCase.Of(iteration.Approval.Status)}."
            )
            ?? Stale(iteration, deployed.Digest)
            ?? When(
                iteration.Precinct != deployed.Precinct,
                "The plan names no such precinct. Revise it to name the precinct, and have that iteration approved."
            )
            ?? When(
                !deployed.ApprovedBy.SequenceEqual(iteration.Approval.Approvals.Select(approval => approval.Actor)),
                "The approvers named are not those who approved it."
            )
            ?? WrongDay(deployed, deployed.Today)
            ?? (
                deployed.EffectiveFrom < deployed.Today
                    ? Answer.Refuse(
                        StatusCodes.Status400BadRequest,
                        $"effectiveFrom: {deployed.EffectiveFrom:yyyy-MM-dd} is past. Give {deployed.Today:yyyy-MM-dd} or later."
                    )
                    : null
            );
    }

    /// <summary>A date that is held is taken over only by naming its holder, so that two approvers cannot overwrite each other unawares.</summary>
    public static Answer? Refuse(PrecinctView? precinct, ScheduleDeployed deployed)
    {
        var holder = precinct?.Deployments.FirstOrDefault(other =>
            other.Holds && other.EffectiveFrom == deployed.EffectiveFrom
        );
        return When(
            holder?.Number != deployed.Replaces,
            holder is null
                ? $"No deployment holds {deployed.EffectiveFrom:yyyy-MM-dd}. Leave replaces out."
                : $"Deployment {holder.Number} by {holder.Actor} already takes effect on that date. Choose another date, or name it in replaces to take its place."
        );
    }

    public static Answer? Refuse(DateOnly effectiveFrom, DeploymentCancelled cancelled) =>
        Lacks(cancelled, Role.Approver)
        ?? WrongDay(cancelled, cancelled.Today)
        ?? When(
            effectiveFrom <= cancelled.Today,
            "This deployment has taken effect. To go back, deploy an earlier approved iteration."
        );

    /// <summary>No time zone is more than a day from UTC.</summary>
    private static Answer? WrongDay(Recorded recorded, DateOnly today) =>
        When(
            Math.Abs(today.DayNumber - DateOnly.FromDateTime(recorded.At.UtcDateTime).DayNumber) > 1,
            "The date recorded as today is not that of the record."
        );
}
