using System.Text;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Pages;

/// <summary>The latest iteration and, after a conflict, what others changed since the one that the form was based on.</summary>
internal sealed record ReviseModel(IterationView Latest, PlanDiff? Theirs, PlanResult? Preview);

internal static class RevisePages
{
    private static readonly TimeSpan LongestPreview = TimeSpan.FromSeconds(10);

    public static string[] TourColumns { get; } = ["Day", "Start", "Hours", "Cars", "Meals"];

    public static void MapRevise(this RouteGroupBuilder pages)
    {
        pages
            .MapGet("/plans/{id}/revise", async (Visit visit) =>
            {
                var (_, latest) = await visit.OpenAsync();
                visit.Suggest([.. PlanForm.FieldsOf(latest.Plan), new("basedOn", $"{latest.Iteration}")]);
                return visit.Show("Revise", new ReviseModel(latest, null, null));
            })
            .For(Role.Planner);
        pages
            .MapPost("/plans/{id}/revise", (Visit visit, PlanCommands plans) =>
                visit.PostedAsync(() => ReviseAsync(visit, plans))
            )
            .For(Role.Planner);
        pages
            .MapGet("/plans/{id}/tours", async (Visit visit) =>
            {
                var (_, latest) = await visit.OpenAsync();
                var cells = (latest.Result?.Tours ?? []).SelectMany(
                    (tour, row) =>
                        TourColumns.Zip(
                            [$"{tour.Day}", $"{tour.Start}", Words.Number(tour.Hours), $"{tour.Cars}", tour.MealList()],
                            (column, text) => KeyValuePair.Create($"{column}.{row}", text)
                        )
                );
                visit.Suggest([.. cells, new("basedOn", $"{latest.Iteration}")]);
                return visit.Show("Tours", new ReviseModel(latest, null, latest.Result));
            })
            .For(Role.Planner);
        pages
            .MapPost("/plans/{id}/tours", (Visit visit, PlanCommands plans) =>
                visit.PostedScheduleAsync(() => ToursAsync(visit, plans))
            )
            .For(Role.Planner);
    }

    /// <summary>The rows that hold anything, and two blank ones to add to.</summary>
    public static IEnumerable<int> Rows(Visit visit, string prefix) =>
        Enumerable.Range(
            0,
            2
                + visit
                    .Form.Fields.Where(field =>
                        field.Name.StartsWith(prefix, StringComparison.Ordinal) && field.Value.Length > 0
                    )
                    .Select(field =>
                        1 + (int)Math.Clamp(Cells.Number(field.Name[prefix.Length..].Split('.')[0]) ?? 0, 0, 2000)
                    )
                    .DefaultIfEmpty()
                    .Max()
        );

    private static async Task<IResult> ReviseAsync(Visit visit, PlanCommands plans)
    {
        if (
            NewPlanPages.Opened(
                await visit.TryAsync(() =>
                    plans.ReviseAsync(
                        visit.Caller,
                        visit.PlanId,
                        visit.Whole("basedOn") ?? 0,
                        visit["reason"],
                        plan => new PlanRevised(PlanForm.Read(visit, plan))
                    )
                )
            ) is
            { } done
        )
            return done;
        var (latest, seen) = await RebaseAsync(visit);
        if (seen is not null)
        {
            // What this person left alone takes the other's value, so that sending the form again undoes nothing of theirs.
            var (before, after) = (PlanForm.FieldsOf(seen.Plan), PlanForm.FieldsOf(latest.Plan));
            static string Of(Dictionary<string, string> fields, string name) =>
                fields.GetValueOrDefault(name, "") is var text
                && text == "false"
                && name.EndsWith("sameEveryDay", StringComparison.Ordinal)
                    ? ""
                    : text;
            foreach (var name in before.Keys.Union(after.Keys).Where(name => visit[name] == Of(before, name)).ToList())
                visit.Set(name, Of(after, name));
        }

        return visit.Show("Revise", new ReviseModel(latest, seen is null ? null : PlanDiff.Of(seen, latest), null));
    }

    private static async Task<IResult> ToursAsync(Visit visit, PlanCommands plans)
    {
        Schedule Read(Plan plan) =>
            ScheduleTable.Read(
                visit.Form.Files is [var file, ..]
                    ? file
                    : SourceFile.Of(
                        "Tours",
                        Encoding.UTF8.GetBytes(
                            string.Join(
                                '\n',
                                Rows(visit, "Start.")
                                    .Select(row =>
                                        TourColumns.Select(column =>
                                            visit[$"{column}.{row}"].Replace('\t', ' ').Replace('"', ' ')
                                        )
                                    )
                                    .Prepend(TourColumns)
                                    .Select(cells => string.Join('\t', cells))
                            )
                        )
                    ),
                plan
            );
        if (visit["step"] != "save")
        {
            var (_, current) = await visit.OpenAsync();
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(visit.Context.RequestAborted);
            stop.CancelAfter(LongestPreview);
            var preview = await visit.TryAsync(() =>
                Task.Run(() => Preview(current.Plan, Read(current.Plan), stop.Token))
            );
            return visit.Show("Tours", new ReviseModel(current, null, preview as PlanResult));
        }

        if (
            NewPlanPages.Opened(
                await visit.TryAsync(() =>
                    plans.ReviseAsync(
                        visit.Caller,
                        visit.PlanId,
                        visit.Whole("basedOn") ?? 0,
                        visit["reason"],
                        plan => new ScheduleProposed(plan, Read(plan))
                    )
                )
            ) is
            { } done
        )
            return done;
        var (latest, seen) = await RebaseAsync(visit);
        return visit.Show("Tours", new ReviseModel(latest, seen is null ? null : PlanDiff.Of(seen, latest), null));
    }

    private static Answer Preview(Plan plan, Schedule schedule, CancellationToken stop)
    {
        try
        {
            return Answer.Ok(Planner.Evaluate(plan, schedule, cancel: stop));
        }
        catch (OperationCanceledException)
        {
            return Answer.Conflict("This schedule is too large to preview. Save it to have it evaluated.");
        }
    }

    /// <summary>Moves the form on to the latest iteration, and gives the one it was based on if that is another.</summary>
    private static async Task<(IterationView Latest, IterationView? Seen)> RebaseAsync(Visit visit)
    {
        var (_, latest) = await visit.OpenAsync();
        var seen =
            visit.Whole("basedOn") is { } number && number != latest.Iteration
                ? await IterationView.LoadAsync(visit.Session, visit.PlanId, number)
                : null;
        if (seen is not null)
            visit.HideConflict();
        visit.Set("basedOn", $"{latest.Iteration}");
        return (latest, seen);
    }
}
