using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Approval;

/// <summary>A step that needs a role. It records the roles its actor held, so that an auditor can check that offline.</summary>
internal abstract record RoleBound : Recorded
{
    public IReadOnlyList<Role> Roles { get; init; } = [];
}

internal abstract record ReviewStep : RoleBound;

internal sealed record Submitted(string Digest, int ApprovalsNeeded) : ReviewStep;

internal sealed record Withdrawn : ReviewStep;

internal sealed record Commented : ReviewStep;

internal sealed record Approved(string Digest, string? Waiver) : ReviewStep;

internal sealed record Rejected(string Digest) : ReviewStep;

/// <summary>On the precinct's stream, where its version is the deployment's number. Today is the date there when it was made.</summary>
internal sealed record ScheduleDeployed(
    string Precinct,
    string Digest,
    DateOnly EffectiveFrom,
    DateOnly Today,
    IReadOnlyList<string> ApprovedBy,
    int? Replaces
) : RoleBound;

internal sealed record DeploymentCancelled(int Deployment, DateOnly Today) : RoleBound;
