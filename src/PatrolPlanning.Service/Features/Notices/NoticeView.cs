using Marten;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Http;

namespace PatrolPlanning.Service.Features.Notices;

/// <summary>A notice as its own person sees it.</summary>
internal sealed record NoticeView(
    Guid Id,
    DateTimeOffset At,
    string Type,
    string Subject,
    IReadOnlyList<string> Paragraphs,
    string Link,
    string? PlanId,
    int? Iteration,
    MailStatus Mail
)
{
    private const int OnHome = 5;

    /// <summary>The newest first.</summary>
    public static async Task<Page<NoticeView>> PageAsync(IQuerySession session, Caller caller, Paging paging)
    {
        var id = caller.Id;
        var mine = session.Query<Notice>().Where(notice => notice.AccountId == id);
        var page = await paging.OfAsync(mine.OrderByDescending(notice => notice.At).ThenBy(notice => notice.Id));
        return paging.Of<NoticeView>([.. page.Items.Select(Of)], page.Total);
    }

    public static Task<Page<NoticeView>> LatestAsync(IQuerySession session, Caller caller) =>
        PageAsync(session, caller, new Paging(PageSize: OnHome));

    private static NoticeView Of(Notice notice)
    {
        var news = notice.News;
        return new NoticeView(
            notice.Id,
            notice.At,
            news.Type,
            news.Subject,
            news.Paragraphs,
            news.Link,
            news.PlanId,
            news.Iteration,
            notice.Mail
        );
    }
}
