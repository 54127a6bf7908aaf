using Marten;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Notices;

internal static class NoticeRoutes
{
    /// <summary>The card for Home, which takes <see cref="NoticeView.LatestAsync"/>.</summary>
    public const string Latest = "/Features/Notices/_Latest.cshtml";

    private const int PerPage = 50;

    public static void MapNotices(this RouteGroupBuilder api) =>
        api.MapGet("/notices", ListAsync).WithSummary("What this account has been told, the newest first.");

    public static void MapNoticePages(this RouteGroupBuilder pages) => pages.MapGet("/notices", ShowAsync);

    private static Task<Page<NoticeView>> ListAsync(
        [AsParameters] Paging paging,
        IQuerySession session,
        Caller caller
    ) => NoticeView.PageAsync(session, caller, paging);

    private static async Task<IResult> ShowAsync(PageRequest page)
    {
        var notices = await NoticeView.PageAsync(page.Session, page.Caller, new Paging(page.Whole("page"), PerPage));
        return page.Show("Features/Notices/Notices", notices);
    }
}
