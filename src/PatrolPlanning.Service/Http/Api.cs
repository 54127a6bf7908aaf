using System.Globalization;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Downloads;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;
using PatrolPlanning.Service.Studies;
using PatrolPlanning.Service.Uploads;

namespace PatrolPlanning.Service.Http;

/// <summary>Any one of these roles opens the route.</summary>
internal sealed record RolesNeeded(Role[] Roles);

/// <summary>The HTTP API: every route under /api needs a token, and those that name a role need that too.</summary>
internal static class Api
{
    public static void MapApi(this WebApplication app)
    {
        var api = app.MapGroup("/api")
            .RequireAuthorization(policy =>
                policy.AddAuthenticationSchemes(BearerTokens.Name).RequireAuthenticatedUser()
            );
        api.MapPlans();
        api.MapApproval();
        api.MapUploads();
        api.MapDownloads();
        api.MapStudies();
        api.MapAudit();
        api.MapAccounts();
        app.MapOpenApi();
    }

    public static RouteHandlerBuilder For(this RouteHandlerBuilder route, params Role[] roles) =>
        route
            .WithMetadata(new RolesNeeded(roles))
            .RequireAuthorization(policy => policy.RequireRole(roles.Select(role => role.ToString())));

    public static IResult Send(this Answer answer) =>
        answer.Refusal is { } why
            ? Results.Problem(why, statusCode: answer.Status)
            : Results.Json(answer.Body, PlanJson.Compact, statusCode: answer.Status);

    public static IResult Found(object? view, string what) =>
        (view is null ? Answer.NotFound(what) : Answer.Ok(view)).Send();

    public static DateOnly Date(string text, string field) =>
        DateOnly.TryParseExact(
            text.Trim(),
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        )
            ? date
            : throw new BadInputException(field, "Write a date as YYYY-MM-DD, such as 2027-03-01.");
}
