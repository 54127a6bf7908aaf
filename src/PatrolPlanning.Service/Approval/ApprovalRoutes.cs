using Marten;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Approval;

internal static class ApprovalRoutes
{
    private delegate Task<Answer> Step<in T>(ApprovalCommands approvals, Caller caller, string id, int n, T body);

    public static void MapApproval(this RouteGroupBuilder api)
    {
        api.MapStep("submit", ReadReason, (approvals, caller, id, n, body) =>
                approvals.SubmitAsync(caller, id, n, body.Reason)
            )
            .For(Role.Planner)
            .Produces<Reviewed>()
            .WithSummary("Ask for an evaluated iteration to be approved.");
        api.MapStep("withdraw", ReadReason, (approvals, caller, id, n, body) =>
                approvals.WithdrawAsync(caller, id, n, body.Reason)
            )
            .For(Role.Planner)
            .Produces<Reviewed>()
            .WithSummary("Take a submission back. Approvals given so far lapse.");
        api.MapStep("comment", ReadReason, (approvals, caller, id, n, body) =>
                approvals.CommentAsync(caller, id, n, body.Reason)
            )
            .For(Role.Planner, Role.Approver)
            .Produces<Reviewed>()
            .WithSummary("Add a comment, given as the reason.");
        api.MapStep(
                "approve",
                body => new ApprovalBody(
                    body["digest"].Text(),
                    body["reason"].Text(),
                    body["waiver"].Optional(waiver => waiver.Text())
                ),
                (approvals, caller, id, n, body) =>
                    approvals.ApproveAsync(caller, id, n, body.Digest, body.Reason, body.Waiver)
            )
            .For(Role.Approver)
            .Produces<Reviewed>()
            .WithSummary("Approve the iteration with this digest. A miss or a broken constraint needs a waiver.");
        api.MapStep(
                "reject",
                body => new RejectionBody(body["digest"].Text(), body["reason"].Text()),
                (approvals, caller, id, n, body) => approvals.RejectAsync(caller, id, n, body.Digest, body.Reason)
            )
            .For(Role.Approver)
            .Produces<Reviewed>()
            .WithSummary("Reject the iteration for good.");
        api.MapStep(
                "deploy",
                body => new DeploymentBody(
                    Api.Date(body["effectiveFrom"].Text(), "effectiveFrom"),
                    body["reason"].Optional(reason => reason.Text()),
                    body["replaces"].Maybe(number => number.Whole())
                ),
                (approvals, caller, id, n, body) =>
                    approvals.DeployAsync(caller, id, n, body.EffectiveFrom, body.Reason, body.Replaces)
            )
            .For(Role.Approver)
            .Produces<Deployment>()
            .WithSummary("Put an approved iteration in force from a date that is not past.");
        api.MapPost(
                "/precincts/{name}/deployments/{number:int}/cancel",
                async (string name, int number, Body body, ApprovalCommands approvals) =>
                    (await approvals.CancelAsync(body.Caller, name, number, body.Read(ReadReason).Reason)).Send()
            )
            .For(Role.Approver)
            .Takes<ReasonBody>()
            .Produces<Deployment>()
            .WithSummary("Cancel a deployment that has not yet taken effect.");

        api.MapGet("/reviews", async ([AsParameters] Paging paging, Caller caller, IQuerySession session) =>
                paging.Of(await ApprovalQueries.WaitingForAsync(session, caller))
            )
            .WithSummary("What waits for my approval, oldest first.");
        api.MapGet("/precincts", ([AsParameters] Paging paging, IQuerySession session) =>
                paging.OfAsync(session.Query<PrecinctView>().OrderBy(precinct => precinct.Id))
            )
            .WithSummary("The precincts that have had a deployment.");
        api.MapGet(
                "/precincts/{name}/timeline",
                async (string name, [AsParameters] Paging paging, IQuerySession session) =>
                    Api.Found(
                        await PrecinctView.FindAsync(session, name) is { } precinct
                            ? paging.Of([.. precinct.Deployments.OrderBy(deployment => deployment.EffectiveFrom)])
                            : null,
                        "deployment in that precinct"
                    )
            )
            .Produces<Page<Deployment>>()
            .WithSummary("A precinct's deployments, by the date they take effect.");
        api.MapGet(
                "/precincts/{name}/schedule",
                async (string name, string? on, IQuerySession session, ApprovalCommands approvals) =>
                    Api.Found(
                        await ApprovalQueries.InForceAsync(
                            session,
                            approvals,
                            name,
                            on is null ? null : Api.Date(on, "on")
                        ),
                        "schedule in force in that precinct on that date"
                    )
            )
            .Produces<ScheduleInForce>()
            .WithSummary("The schedule in force on a date (today if left out), and who approved it.");
    }

    private static ReasonBody ReadReason(JsonField body) => new(body["reason"].Text());

    private static RouteHandlerBuilder MapStep<T>(
        this RouteGroupBuilder api,
        string name,
        Func<JsonField, T> read,
        Step<T> step
    ) =>
        api.MapPost(
                "/plans/{id}/iterations/{n:int}/" + name,
                async (string id, int n, Body body, ApprovalCommands approvals) =>
                    (await step(approvals, body.Caller, id, n, body.Read(read))).Send()
            )
            .Takes<T>();

    internal sealed record ReasonBody(string Reason);

    internal sealed record ApprovalBody(string Digest, string Reason, string? Waiver = null);

    internal sealed record RejectionBody(string Digest, string Reason);

    internal sealed record DeploymentBody(DateOnly EffectiveFrom, string? Reason = null, int? Replaces = null);
}
