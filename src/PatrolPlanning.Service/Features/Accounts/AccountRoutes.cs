using Marten;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using Wolverine;

namespace PatrolPlanning.Service.Features.Accounts;

internal static class AccountRoutes
{
    public static void MapAccounts(this RouteGroupBuilder api)
    {
        api.MapGet("/me", (Caller caller) => new NewAccount(caller.Name, caller.Roles))
            .WithSummary("The account that this token belongs to.");
        api.MapGet("/accounts", ListAsync).For(Role.Admin).WithSummary("The accounts, by name.");
        api.MapPost("/accounts", AddAsync)
            .For(Role.Admin)
            .Takes<NewAccount>()
            .Produces<IssuedToken>(StatusCodes.Status201Created)
            .WithSummary("Add an account. Its token is shown once.");
        api.MapPut("/accounts/{name}", ChangeAsync)
            .For(Role.Admin)
            .Takes<AccountChange>()
            .Produces<AccountView>()
            .WithSummary("Set an account's roles or mail address, or disable or enable it. It takes effect at once.");
        api.MapPost("/accounts/{name}/tokens", IssueAsync)
            .For(Role.Admin)
            .Produces<IssuedToken>()
            .WithSummary("Issue another token. It is shown once.");
        api.MapDelete("/accounts/{name}/tokens/{token}", RevokeAsync)
            .For(Role.Admin)
            .Produces<AccountView>()
            .WithSummary("Revoke a token by its id.");
    }

    private static async Task<Page<AccountView>> ListAsync([AsParameters] Paging paging, IQuerySession session) =>
        paging.Of(await AccountView.AllAsync(session));

    private static async Task<IResult> AddAsync(RequestBody body, IMessageBus bus)
    {
        var sent = body.Read(fields => new NewAccount(fields["name"].Text(), Roles(fields["roles"]), Email(fields)));
        var command = new AddAccount(body.Caller, sent.Name, sent.Roles, Email: sent.Email);
        return Api.Created(await bus.DecideAsync(command));
    }

    private static async Task<IResult> ChangeAsync(string name, RequestBody body, IMessageBus bus)
    {
        var sent = body.Read(fields => new AccountChange(
            fields["roles"].Optional(Roles),
            fields["disabled"].Maybe(flag => flag.Flag()),
            Email(fields)
        ));
        var command = new ChangeAccount(body.Caller, name, sent.Roles, sent.Disabled, sent.Email);
        return Api.Ok(await bus.DecideAsync(command));
    }

    private static async Task<IResult> IssueAsync(string name, Caller caller, IMessageBus bus) =>
        Api.Ok(await bus.DecideAsync(new IssueToken(caller, name)));

    private static async Task<IResult> RevokeAsync(string name, string token, Caller caller, IMessageBus bus) =>
        Api.Ok(await bus.DecideAsync(new RevokeTokens(caller, name, token)));

    private static Role[] Roles(JsonField field) => field.List(role => role.Choice<Role>());

    private static string? Email(JsonField fields) => fields["email"].Optional(email => email.Text());

    private sealed record NewAccount(string Name, IReadOnlyList<Role> Roles, string? Email = null);

    private sealed record AccountChange(IReadOnlyList<Role>? Roles = null, bool? Disabled = null, string? Email = null);
}
