using PatrolPlanning.Files.Exports;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Downloads;

/// <summary>Workbooks, tables, calendars and charts, for the API and for pages. Each download is an audit record.</summary>
internal static class DownloadRoutes
{
    public static void MapDownloads(this RouteGroupBuilder group)
    {
        group
            .MapGet("/plans/{id}/iterations/{n:int}/export/{file}", IterationAsync)
            .WithSummary(
                "schedule.xlsx or .ics (with `from` and `days`); tours, meals or hourly .csv; tours, cars, delay or calls .svg or .png."
            );
        group
            .MapGet("/plans/{id}/studies/{number:int}/export/{file}", StudyAsync)
            .WithSummary("study.xlsx, .csv, .svg or .png.");
    }

    private static async Task<IResult> IterationAsync(
        string id,
        int n,
        string file,
        string? from,
        int? days,
        Caller caller,
        Ledger ledger,
        ApprovalCommands approvals,
        TimeProvider clock
    )
    {
        await using var session = ledger.Store.QuerySession();
        if (await IterationView.LoadAsync(session, id, n) is not { Result: { } result } view)
            return Answer.NotFound("evaluated iteration of that number").Send();
        var deployments = await ApprovalQueries.DeploymentsOfAsync(session, view);
        var export = new Export(
            view.Plan,
            result,
            clock.GetUtcNow(),
            from is null ? approvals.Today(view.Plan.TimeZone) : Api.Date(from, "from"),
            days ?? 28
        )
        {
            Approval =
            [
                .. ApprovalFacts(view),
                .. deployments
                    .Where(deployment => deployment.Holds)
                    .Select(deployment =>
                        ("Deployed", $"from {deployment.EffectiveFrom:yyyy-MM-dd}, by {deployment.Actor}")
                    ),
            ],
        };
        return await SendAsync(await export.AsAsync(file), $"iteration-{n}", file, id, caller, ledger);
    }

    private static async Task<IResult> StudyAsync(string id, int number, string file, Caller caller, Ledger ledger)
    {
        await using var session = ledger.Store.QuerySession();
        return await session.LoadAsync<StudyView>(StudyView.IdOf(id, number)) is { Result: { } result } study
            ? await SendAsync(
                await Export.OfAsync(result, StudyCommands.QuestionOf(study.Name), file),
                study.Name,
                file,
                id,
                caller,
                ledger
            )
            : Answer.NotFound("finished study of that number").Send();
    }

    private static async Task<IResult> SendAsync(
        ExportedFile exported,
        string stem,
        string file,
        string id,
        Caller caller,
        Ledger ledger
    )
    {
        var name =
            $"{stem}-{string.Concat(file.Where(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-').TakeLast(60))}";
        await ledger.NoteAsync(caller, "Exported", new { What = "file " + name }, id);
        return Results.File(exported.Bytes, exported.MediaType, name);
    }

    private static IEnumerable<(string, string)> ApprovalFacts(IterationView view)
    {
        static (string, string) Signed(string what, Signature by) =>
            (
                what,
                $"{by.Actor}, {by.At:yyyy-MM-dd HH:mm} UTC: {by.Reason}{(by.Waiver is { } waiver ? $" Waiver: {waiver}" : "")}"
            );
        var approval = view.Approval;
        return
        [
            (
                "Status",
                approval.Status == ApprovalStatus.Approved
                    ? "Approved"
                    : $"Not approved ({CamelCase.Of(approval.Status)})"
            ),
            ("Plan", $"{view.PlanId}, iteration {view.Iteration}"),
            ("Digest", view.Digest ?? ""),
            .. approval.Submissions.TakeLast(1).Select(by => Signed("Submitted by", by)),
            .. approval.Approvals.Select(by => Signed("Approved by", by)),
            .. new[] { approval.Rejection }.OfType<Signature>().Select(by => Signed("Rejected by", by)),
        ];
    }
}
