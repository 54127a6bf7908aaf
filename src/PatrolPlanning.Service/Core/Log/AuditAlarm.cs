using System.Text.Json.Serialization;
using PatrolPlanning.Service.Core.Json;

namespace PatrolPlanning.Service.Core.Log;

[JsonConverter(typeof(CamelCaseEnum<AuditCheckStatus>))]
internal enum AuditCheckStatus
{
    /// <summary>The service has not checked this database yet.</summary>
    Pending,
    Passing,
    Failed,
}

/// <summary>
/// What the service's own audit check last found, kept in each process so that showing it costs no query.
/// </summary>
internal sealed class AuditAlarm
{
    /// <summary>The note that records each new failure. Its payload is <c>{faults}</c>.</summary>
    public const string FailedNote = "AuditCheckFailed";

    public const string ClearedNote = "AuditCheckCleared";

    public AuditCheckReport Latest { get; set; } = new(AuditCheckStatus.Pending, Faults: []);
}

internal sealed record AuditCheckReport(AuditCheckStatus Status, IReadOnlyList<string> Faults)
{
    public DateTimeOffset? FailingSince { get; init; }

    public DateTimeOffset? CheckedAt { get; init; }

    /// <summary>Every record before this one has been checked at least once.</summary>
    public long RecordsChecked { get; init; }

    /// <summary>When the last round of all the older data ended.</summary>
    public DateTimeOffset? RoundEndedAt { get; init; }
}
