using System.Text.Json.Serialization;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Approval;

[JsonConverter(typeof(CamelCaseEnum<ApprovalStatus>))]
internal enum ApprovalStatus
{
    Draft,
    Submitted,
    Approved,
    Rejected,
    Withdrawn,
}

internal sealed record Signature(string Actor, DateTimeOffset At, string Reason, string? Waiver = null);

/// <summary>Where one iteration's approval stands. A new iteration starts from nothing, and so does a new submission.</summary>
internal sealed record ApprovalState
{
    public ApprovalStatus Status { get; init; }

    public int? ApprovalsNeeded { get; init; }

    public IReadOnlyList<Signature> Submissions { get; init; } = [];

    public IReadOnlyList<Signature> Approvals { get; init; } = [];

    public Signature? Rejection { get; init; }

    public IReadOnlyList<Signature> Comments { get; init; } = [];

    public ApprovalState After(ReviewStep step)
    {
        var signature = new Signature(step.Actor, step.At, step.Reason, (step as Approved)?.Waiver);
        return step switch
        {
            Submitted submitted => this with
            {
                Status = ApprovalStatus.Submitted,
                ApprovalsNeeded = submitted.ApprovalsNeeded,
                Submissions = [.. Submissions, signature],
                Approvals = [],
            },
            Withdrawn => this with { Status = ApprovalStatus.Withdrawn, Approvals = [] },
            Approved => this with
            {
                Status = Approvals.Count + 1 >= ApprovalsNeeded ? ApprovalStatus.Approved : Status,
                Approvals = [.. Approvals, signature],
            },
            Rejected => this with { Status = ApprovalStatus.Rejected, Rejection = signature },
            _ => this with { Comments = [.. Comments, signature] },
        };
    }
}
