using System.Text.Json.Serialization;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Core.Json;
using PatrolPlanning.Service.Features.Approval;

namespace PatrolPlanning.Service.Features.Planning;

[JsonConverter(typeof(CamelCaseEnum<ApprovalStatus>))]
public enum ApprovalStatus
{
    Draft,
    Submitted,
    Approved,
    Rejected,
    Withdrawn,
}

public sealed record Signature(string Actor, DateTimeOffset At, string Reason, string? Waiver = null)
{
    public static Signature Of(RecordedEvent step) => new(step.Actor, step.At, step.Reason);
}

/// <summary>
/// Where one iteration's approval stands. A new iteration starts from nothing, and so does a new submission. It is part
/// of the iteration, and only the Approval feature's events change it.
/// </summary>
public sealed record ApprovalState
{
    public ApprovalStatus Status { get; init; }

    public int? ApprovalsNeeded { get; init; }

    public IReadOnlyList<Signature> Submissions { get; init; } = [];

    public IReadOnlyList<Signature> Approvals { get; init; } = [];

    public Signature? Rejection { get; init; }

    public IReadOnlyList<Signature> Comments { get; init; } = [];
}
