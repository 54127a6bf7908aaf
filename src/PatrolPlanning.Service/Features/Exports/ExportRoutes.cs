using Marten;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Json;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Views;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Studies;

namespace PatrolPlanning.Service.Features.Exports;

/// <summary>
/// Workbooks, tables, calendars and charts, for the API and for pages. Each download is an audit record.
/// </summary>
internal static class ExportRoutes
{
    public const string Note = "Exported";

    private const int LongestFileName = 60;

    public static void MapExports(this RouteGroupBuilder group)
    {
        group
            .MapGet(PlanRoutes.OneIteration + "/export/{file}", IterationAsync)
            .WithSummary(
                "schedule.xlsx; schedule.ics, squads.ics or roster.csv (with `from`, `days` and `squad`); "
                    + "tours, meals, hourly, squads or grid .csv; "
                    + "tours, cars, delay or calls .svg or .png."
            );
        group
            .MapGet(StudyRoutes.OneStudy + "/export/{file}", StudyAsync)
            .WithSummary("study.xlsx, .csv, .svg or .png.");
    }

    private static async Task<IResult> IterationAsync(
        string id,
        int n,
        string file,
        string? from,
        int? days,
        string? squad,
        Caller caller,
        IQuerySession session,
        Ledger ledger
    )
    {
        if (await IterationView.LoadAsync(session, id, n) is not { Result: { } result } view)
            return Api.Refuse(Refusal.NotFound("evaluated iteration of that number"));

        var precinct = await PrecinctView.FindAsync(session, view.Plan.Precinct ?? "");
        var firstDay = from is null ? ledger.Clock.TodayIn(view.Plan.TimeZone) : Api.Date(from, "from");
        result = result.WithOverriddenMisses(view.Plan.Requirements);
        var plan = CycleDates.AsDeployed(view, precinct, firstDay);
        var export = new Export(plan, result, ledger.Clock.GetUtcNow(), firstDay, days)
        {
            Squad = squad,
            Approval = [.. ApprovalFacts(view), .. DeploymentFacts(view, precinct)],
        };
        return await SendAsync(await export.AsAsync(file), NameOf($"iteration-{n}", file), id, caller, ledger);
    }

    private static async Task<IResult> StudyAsync(
        string id,
        int number,
        string file,
        Caller caller,
        IQuerySession session,
        Ledger ledger
    )
    {
        if (await session.LoadCheckedAsync<StudyView>(StudyView.IdOf(id, number)) is not { Result: { } result } study)
            return Api.Refuse(Refusal.NotFound("finished study of that number"));

        var exported = await Export.OfAsync(result, StudyMenu.QuestionOf(study.Name), file);
        return await SendAsync(exported, NameOf(study.Name, file), id, caller, ledger);
    }

    private static string NameOf(string stem, string file)
    {
        var plain = file.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-');
        return $"{stem}-{string.Concat(plain.TakeLast(LongestFileName))}";
    }

    private static async Task<IResult> SendAsync(
        ExportedFile exported,
        string name,
        string planId,
        Caller caller,
        Ledger ledger
    )
    {
        await ledger.NoteAsync(caller, new AuditNote(Note, new { What = "file " + name }, planId));
        return Results.File(exported.Bytes, exported.MediaType, name);
    }

    private static IEnumerable<(string Name, string Text)> ApprovalFacts(IterationView view)
    {
        var approval = view.Approval;
        var isApproved = approval.Status == ApprovalStatus.Approved;
        yield return ("Status", isApproved ? "Approved" : $"Not approved ({approval.Status.InWords()})");
        yield return ("Plan", $"{view.PlanId}, iteration {view.Iteration}");
        yield return ("Digest", view.Digest ?? "");
        if (approval.Submissions is [.., var submission])
            yield return ("Submitted by", Tell(submission));

        foreach (var signature in approval.Approvals)
            yield return ("Approved by", Tell(signature));

        if (approval.Rejection is { } rejection)
            yield return ("Rejected by", Tell(rejection));

        if (approval.Revocation is { } revocation)
            yield return ("Revoked by", Tell(revocation));
    }

    private static IEnumerable<(string Name, string Text)> DeploymentFacts(
        IterationView view,
        PrecinctView? precinct
    ) =>
        (precinct?.Deployments ?? [])
            .Where(made => made.Holds && made.PlanId == view.PlanId && made.Iteration == view.Iteration)
            .Select(made => ("Deployed", $"from {made.EffectiveFrom:yyyy-MM-dd}, by {made.Actor}"));

    private static string Tell(Signature by) =>
        $"{by.Actor}, {by.At:yyyy-MM-dd HH:mm} UTC: {by.Reason}" + (by.Waiver is null ? "" : $" Waiver: {by.Waiver}");
}
