using PatrolPlanning.Files.Reading;
using PatrolPlanning.Files.Studies;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Pages;

internal sealed record StudiesModel(
    PlanView Plan,
    IReadOnlyList<StudyView> Studies,
    StudyView? Shown,
    Job? Job,
    IReadOnlyList<PlanListing> OtherPlans
);

internal static class StudyPages
{
    public static (string Name, string Question, Setting[] Options)[] Kinds { get; } =
    [
        .. StudyKind.All.Select(kind => (kind.Name, kind.Question, kind.Options)),
        (SimulationStudy.Name, SimulationStudy.Question, SimulationStudy.Options),
    ];

    public static void MapStudyPages(this RouteGroupBuilder pages)
    {
        pages.MapGet("/plans/{id}/studies", ShowAsync);
        pages
            .MapPost("/plans/{id}/studies", (Visit visit, string id, StudyCommands studies) => visit.PostedAsync(
                    async () =>
                    {
                        var prefix = visit["name"] + ".";
                        string[] options =
                        [
                            .. visit
                                .Form.Fields.Where(field => field.Name.StartsWith(prefix, StringComparison.Ordinal))
                                .SelectMany(field =>
                                    field
                                        .Value.Split(
                                            ';',
                                            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                                        )
                                        .Select(value => $"{field.Name[prefix.Length..]}={value}")
                                ),
                        ];
                        var done = await visit.TryAsync(() =>
                            visit["step"] == "stop"
                                ? studies.StopAsync(visit.Caller, id, visit.Whole("study") ?? 0, visit["reason"])
                            : visit.Whole("row") is { } row
                                ? studies.AdoptAsync(
                                    visit.Caller,
                                    id,
                                    visit.Whole("study") ?? 0,
                                    row,
                                    visit.Whole("basedOn") ?? 0,
                                    visit["reason"]
                                )
                            : studies.RequestAsync(
                                visit.Caller,
                                id,
                                null,
                                visit["name"],
                                options,
                                [
                                    .. visit
                                        .Form.Fields.Where(field => field.Name == "plans")
                                        .Select(field => field.Value),
                                ],
                                null
                            )
                        );
                        return done is StudyStarted started
                            ? Results.Redirect($"/plans/{id}/studies?study={started.Number}")
                            : NewPlanPages.Opened(done) ?? await ShowAsync(visit);
                    }
                ))
            .For(Role.Planner);
    }

    private static async Task<IResult> ShowAsync(Visit visit)
    {
        var (plan, _) = await visit.OpenAsync();
        var studies = (await StudyRoutes.PageAsync(visit.Session, plan.Id, new Paging(1, 30))).Items;
        var shown =
            visit.Whole("study") is { } number
                ? await visit.Session.LoadAsync<StudyView>(StudyView.IdOf(plan.Id, number))
            : studies is [var newest, ..] ? newest
            : null;
        var others = (await PlanListing.PageAsync(visit.Session, new Paging(1, 200))).Items.Where(other =>
            other.Id != plan.Id
        );
        return visit.Show(
            "Studies",
            new StudiesModel(
                plan,
                studies,
                shown,
                shown is null ? null : await visit.Session.LoadAsync<Job>(shown.Id),
                [.. others]
            )
        );
    }
}
