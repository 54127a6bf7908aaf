using System.Globalization;
using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Planning;

internal static class PlanRoutes
{
    public static void MapPlans(this RouteGroupBuilder api)
    {
        api.MapPost("/plans", async (string? reason, Body body, PlanCommands plans, HttpResponse response) =>
            {
                var answer = await plans.OpenAsync(body.Caller, PlanFile.Read(body.Bytes), reason);
                if (answer.Refusal is null)
                    response.Headers.Location = "/api/plans/" + answer.As<IterationStarted>().Id;
                return answer.Send();
            })
            .For(Role.Planner)
            .Takes<Plan>()
            .Produces<IterationStarted>(201)
            .WithSummary("Open a plan from a plan file. Solving follows in the background.");

        api.MapRevision<RequirementsRevision>(
            "/requirements",
            "Replace the demand, the requirements, or both.",
            (body, plan) =>
            {
                if (body["demand"].IsMissing && body["requirements"].IsMissing)
                    body["requirements"].Fail("Give requirements, demand, or both.");
                return new RequirementsSet(
                    plan with
                    {
                        Demand = body["demand"].Optional(PlanFile.ReadDemand) ?? plan.Demand,
                        Requirements = body["requirements"].Optional(PlanFile.ReadRequirements) ?? plan.Requirements,
                    }
                );
            }
        );
        api.MapRevision<ConstraintsRevision>(
            "/constraints",
            "Replace the constraints, and the objective if given.",
            (body, plan) =>
                new ConstraintsRevised(
                    plan with
                    {
                        Constraints = PlanFile.ReadConstraints(body["constraints"]),
                        Objective = body["objective"].Maybe(field => field.Choice<Objective>()) ?? plan.Objective,
                    }
                )
        );
        api.MapRevision<ScheduleRevision>(
            "/schedule",
            "Propose a hand-made schedule, which is evaluated and not solved.",
            (body, plan) => new ScheduleProposed(plan, ScheduleFile.Read(body, plan))
        );
        api.MapRevision<WholeRevision>("", "Replace the whole plan.", (body, _) =>
            new PlanRevised(PlanFile.Read(body["plan"] with { Path = "" }))
        );

        api.MapPost("/plans/{id}/iterations/{n:int}/stop", async (string id, int n, Body body, PlanCommands plans) =>
                (await plans.StopAsync(body.Caller, id, n, body.Read(StopBody.Read).Reason)).Send()
            )
            .For(Role.Planner)
            .Takes<StopBody>()
            .Produces<IterationStarted>(202)
            .WithSummary("End the work within seconds: with the best schedule so far, or as failed if there is none.");

        api.MapGet("/plans", ([AsParameters] Paging paging, IQuerySession session) =>
                PlanListing.PageAsync(session, paging)
            )
            .WithSummary("The plans, most recently changed first.");
        api.MapGet("/plans/{id}", async (string id, string? asOf, IQuerySession session) =>
                asOf is null
                    ? Api.Found(await session.LoadAsync<PlanView>(id), "such plan")
                    : Api.Found(await PlanView.FromEventsAsync(session, id, Instant(asOf)), "such plan at that time")
            )
            .Produces<PlanView>()
            .WithSummary("The plan as it stands, or as it was at the instant `asOf`.");
        api.MapGet(
                "/plans/{id}/iterations/{n:int}",
                async (string id, int n, double? wait, Ledger ledger, CancellationToken cancel) =>
                    Api.Found(
                        await ledger.WaitAsync(
                            session => IterationView.LoadAsync(session, id, n),
                            view => view?.Status != IterationStatus.Solving,
                            wait,
                            cancel
                        ),
                        "such iteration"
                    )
            )
            .Produces<IterationView>()
            .WithSummary(
                "One iteration: its inputs, result, digest and approval. `wait` holds the answer for up to that many seconds while it is solving."
            );
        api.MapGet("/plans/{id}/history", async (string id, [AsParameters] Paging paging, IQuerySession session) =>
                Api.Found(
                    await HistoryEntry.PageAsync(session, id, paging) is { Total: > 0 } page
                        ? new History(page.Items, page.PageNumber, page.PageSize, page.Total)
                        : null,
                    "such plan"
                )
            )
            .Produces<History>()
            .WithSummary("The plan's events, oldest first.");
        api.MapGet("/plans/{id}/diff", async (string id, int from, int to, IQuerySession session) =>
                Api.Found(
                    (await IterationView.LoadAsync(session, id, from), await IterationView.LoadAsync(session, id, to))
                        is ({ } before, { } after)
                        ? PlanDiff.Of(before, after)
                        : null,
                    "such iteration"
                )
            )
            .Produces<PlanDiff>()
            .WithSummary("The inputs and outcomes that differ between two iterations.");
    }

    /// <summary>A plus sign that was not escaped in the address arrives as a space.</summary>
    public static DateTimeOffset Instant(string text) =>
        text is [_, _, _, _, '-', ..]
        && DateTimeOffset.TryParse(
            text.Length > 16 ? text[..16] + text[16..].Replace(' ', '+') : text,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var instant
        )
            ? instant
            : throw new BadInputException("asOf", "Write an instant as ISO 8601, such as 2026-03-01T14:30:00Z.");

    private static void MapRevision<T>(
        this RouteGroupBuilder api,
        string part,
        string summary,
        Func<JsonField, Plan, IterationBegun> revise
    ) =>
        api.MapPut("/plans/{id}" + part, async (string id, Body body, PlanCommands plans) =>
            {
                var fields = body.Fields<T>();
                return (
                    await plans.ReviseAsync(body.Caller, id, fields["basedOn"].Whole(), fields["reason"].Text(), plan =>
                    {
                        PlanRules.CheckText(
                            fields["reason"].Text(),
                            Limits.ReasonLength,
                            "reason",
                            fields.Faults,
                            lines: true
                        );
                        var begun = revise(fields, plan);
                        PlanFile.Checked(begun.Plan, fields.Faults);
                        return begun;
                    })
                ).Send();
            })
            .For(Role.Planner)
            .Takes<T>()
            .Produces<IterationStarted>(202)
            .WithSummary(summary);

    internal sealed record StopBody(string Reason)
    {
        public static StopBody Read(JsonField body) => new(body["reason"].Text());
    }

    internal sealed record History(IReadOnlyList<HistoryEntry> Events, int Page, int PageSize, long Total);

    internal sealed record RequirementsRevision(
        int BasedOn,
        string Reason,
        Demand? Demand = null,
        Requirements? Requirements = null
    );

    internal sealed record ConstraintsRevision(
        int BasedOn,
        string Reason,
        Constraints Constraints,
        Objective? Objective = null
    );

    internal sealed record ScheduleRevision(
        int BasedOn,
        string Reason,
        IReadOnlyList<ScheduledTour>? Tours = null,
        IReadOnlyList<int>? OnDuty = null
    );

    internal sealed record WholeRevision(int BasedOn, string Reason, Plan Plan);
}
