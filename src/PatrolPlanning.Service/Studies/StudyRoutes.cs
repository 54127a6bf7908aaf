using Marten;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Studies;

internal static class StudyRoutes
{
    public static void MapStudies(this RouteGroupBuilder api)
    {
        api.MapPost("/plans/{id}/studies", async (string id, Body body, StudyCommands studies) =>
            {
                var asked = body.Read(fields => new StudyBody(
                    fields["name"].Text(),
                    fields["iteration"].Maybe(n => n.Whole()),
                    fields["options"].Optional(list => list.List(option => option.Text())),
                    fields["plans"].Optional(list => list.List(plan => plan.Text())),
                    fields["reason"].Optional(reason => reason.Text())
                ));
                return (
                    await studies.RequestAsync(
                        body.Caller,
                        id,
                        asked.Iteration,
                        asked.Name,
                        asked.Options ?? [],
                        asked.Plans ?? [],
                        asked.Reason
                    )
                ).Send();
            })
            .For(Role.Planner)
            .Takes<StudyBody>()
            .Produces<StudyStarted>(202)
            .WithSummary("Run a study or `simulate` in the background. Options are written name=value.");
        api.MapGet("/plans/{id}/studies", (string id, [AsParameters] Paging paging, IQuerySession session) =>
                PageAsync(session, id, paging)
            )
            .WithSummary("The plan's studies, newest first.");
        api.MapGet(
                "/plans/{id}/studies/{number:int}",
                async (string id, int number, double? wait, Ledger ledger, CancellationToken cancel) =>
                    Api.Found(
                        await ledger.WaitAsync(
                            session => session.LoadAsync<StudyView>(StudyView.IdOf(id, number)),
                            view => view?.Status != IterationStatus.Solving,
                            wait,
                            cancel
                        ),
                        "such study"
                    )
            )
            .Produces<StudyView>()
            .WithSummary("One study. `wait` holds the answer for up to that many seconds while it runs.");
        api.MapPost(
                "/plans/{id}/studies/{number:int}/stop",
                async (string id, int number, Body body, StudyCommands studies) =>
                    (
                        await studies.StopAsync(body.Caller, id, number, body.Read(PlanRoutes.StopBody.Read).Reason)
                    ).Send()
            )
            .For(Role.Planner)
            .Takes<PlanRoutes.StopBody>()
            .Produces<StudyStarted>(202)
            .WithSummary("End a study that is queued or running, as failed.");
        api.MapPost(
                "/plans/{id}/studies/{number:int}/adopt",
                async (string id, int number, Body body, StudyCommands studies) =>
                {
                    var adopt = body.Read(fields => new AdoptionBody(
                        fields["row"].Whole(),
                        fields["basedOn"].Whole(),
                        fields["reason"].Text()
                    ));
                    return (
                        await studies.AdoptAsync(body.Caller, id, number, adopt.Row, adopt.BasedOn, adopt.Reason)
                    ).Send();
                }
            )
            .For(Role.Planner)
            .Takes<AdoptionBody>()
            .Produces<IterationStarted>(202)
            .WithSummary("Make a row, counted from 1, the plan's next iteration.");
    }

    public static Task<Page<StudyView>> PageAsync(IQuerySession session, string id, Paging paging) =>
        paging.OfAsync(
            session.Query<StudyView>().Where(study => study.PlanId == id).OrderByDescending(study => study.Number)
        );

    internal sealed record StudyBody(
        string Name,
        int? Iteration = null,
        IReadOnlyList<string>? Options = null,
        IReadOnlyList<string>? Plans = null,
        string? Reason = null
    );

    internal sealed record AdoptionBody(int Row, int BasedOn, string Reason);
}
