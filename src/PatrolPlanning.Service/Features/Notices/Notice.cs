using System.Text.Json.Serialization;
using Marten;
using PatrolPlanning.Service.Core.Json;

namespace PatrolPlanning.Service.Features.Notices;

[JsonConverter(typeof(CamelCaseEnum<MailStatus>))]
public enum MailStatus
{
    /// <summary>There was no mail server, or the account had no address or has since been disabled.</summary>
    None,
    Waiting,
    Sent,
    Refused,
    Abandoned,
}

/// <summary>What people are told of one event or note.</summary>
/// <param name="Type">That of its record in the audit log.</param>
/// <param name="Link">A page's path.</param>
public sealed record News(string Type, string Subject, IReadOnlyList<string> Paragraphs, string Link)
{
    public string? PlanId { get; init; }

    public int? Iteration { get; init; }
}

/// <summary>
/// News for one person, and what became of its mail. It is a document and no view: who was told depended on the
/// accounts of the time, so a rebuild leaves it alone and mails nobody again.
/// </summary>
public sealed record Notice(Guid Id, string AccountId, DateTimeOffset At, News News)
{
    public MailStatus Mail { get; init; }

    public int MailAttempts { get; init; }

    /// <summary>When a sweep is to try the mail. Null unless it is waiting.</summary>
    public DateTimeOffset? MailDueAt { get; init; }

    /// <summary>Why the last attempt failed.</summary>
    public string? MailProblem { get; init; }

    public Notice WithMailDue(DateTimeOffset due) => this with { Mail = MailStatus.Waiting, MailDueAt = due };

    public Notice WithMailEnded(MailStatus status) => this with { Mail = status, MailDueAt = null };
}

internal static class NoticeStorage
{
    public static void AddNotices(this StoreOptions options) =>
        options
            .Schema.For<Notice>()
            .DocumentAlias("notice")
            .Duplicate(notice => notice.AccountId)
            .Duplicate(notice => notice.At)
            .Duplicate(notice => notice.MailDueAt);
}
