using System.Text;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Planning.Pages;

/// <summary>
/// Edit tours: a hand-made schedule, typed as a table or sent as a file, with a preview of its service.
/// </summary>
internal static class TourPages
{
    private const string Route = "/plans/{id}/tours";
    private const string View = "Features/Planning/Pages/Tours";

    private static readonly TimeSpan LongestPreview = TimeSpan.FromSeconds(10);

    public static string[] Columns { get; } = ["Day", "Start", "Hours", "Cars", "Meals"];

    public static void MapTours(this RouteGroupBuilder pages)
    {
        pages.MapGet(Route, ShowAsync).For(Role.Planner);
        pages
            .MapFormWithSchedule(Route, (PageRequest page) =>
                page["step"] == "save" ? SaveAsync(page) : PreviewAsync(page)
            )
            .For(Role.Planner);
    }

    private static async Task<IResult> ShowAsync(PageRequest page)
    {
        var (_, latest) = await page.OpenPlanAsync();
        if (latest.Plan.HasSquads)
            SquadForm.Suggest(page, latest.Result?.Squads ?? latest.Schedule?.Squads ?? []);
        else
            SuggestTours(page, latest.Result?.Tours ?? []);

        page.Suggest("basedOn", latest.Iteration);
        return page.Show(View, new ReviseModel(latest, Preview: latest.Result));
    }

    private static void SuggestTours(PageRequest page, IEnumerable<ScheduledTour> tours)
    {
        foreach (var (row, tour) in tours.Index())
        {
            string[] cells =
            [
                $"{tour.Day}",
                $"{tour.Start}",
                TourLength.Text(tour.Hours),
                $"{tour.Cars}",
                tour.MealList(),
            ];
            foreach (var (column, text) in Columns.Zip(cells))
                page.Suggest($"{column}.{row}", text);
        }
    }

    private static IResult ShowAgain(PageRequest page, ReviseModel model)
    {
        SquadForm.RewordErrors(page);
        return page.Show(View, model);
    }

    private static async Task<IResult> SaveAsync(PageRequest page) =>
        await RevisionForms.TrySendAsync(page, plan => new ScheduleProposed(plan, Read(page, plan)))
        ?? ShowAgain(page, await RevisionForms.RebaseAsync(page));

    private static async Task<IResult> PreviewAsync(PageRequest page)
    {
        var (_, latest) = await page.OpenPlanAsync();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(page.Context.RequestAborted);
        stop.CancelAfter(LongestPreview);
        var preview = await page.TryAsync(() =>
            Task.Run(() => Evaluate(latest.Plan, Read(page, latest.Plan), stop.Token))
        );
        return ShowAgain(page, new ReviseModel(latest, Preview: preview as PlanResult));
    }

    private static Outcome Evaluate(Plan plan, Schedule schedule, CancellationToken stop)
    {
        try
        {
            return new Outcome(Planner.Evaluate(plan, schedule, cancel: stop));
        }
        catch (OperationCanceledException)
        {
            return Refusal.Conflict("This schedule is too large to preview. Save it to have it evaluated.");
        }
    }

    private static Schedule Read(PageRequest page, Plan plan) =>
        plan.HasSquads && page.Form.Files.Count == 0
            ? SquadForm.Read(page, plan)
            : ScheduleTable.Read(page.Form.Files.FirstOrDefault() ?? TypedTable(page), plan);

    /// <summary>What was typed, as a tab-separated file, so that one reader checks both.</summary>
    private static SourceFile TypedTable(PageRequest page)
    {
        string Cell(string column, int row) => page[$"{column}.{row}"].Replace('\t', ' ').Replace('"', ' ');
        var rows = RevisionForms.Rows(page, "Start.").Select(row => Columns.Select(column => Cell(column, row)));
        var lines = rows.Prepend(Columns).Select(cells => string.Join('\t', cells));
        return SourceFile.Of("Tours", Encoding.UTF8.GetBytes(string.Join('\n', lines)));
    }
}
