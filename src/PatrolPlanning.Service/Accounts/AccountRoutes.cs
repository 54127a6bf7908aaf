using Marten;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Http;

namespace PatrolPlanning.Service.Accounts;

internal static class AccountRoutes
{
    public static void MapAccounts(this RouteGroupBuilder api)
    {
        api.MapGet("/me", (Caller caller) => new NewAccount(caller.Name, caller.Roles))
            .WithSummary("The account that this token belongs to.");
        api.MapGet("/accounts", async ([AsParameters] Paging paging, IQuerySession session) =>
                paging.Of(await AccountCommands.ListAsync(session))
            )
            .For(Role.Admin)
            .WithSummary("The accounts, by name.");
        api.MapPost("/accounts", async (Body body, AccountCommands accounts) =>
            {
                var account = body.Read(fields => new NewAccount(fields["name"].Text(), Roles(fields["roles"])));
                return (await accounts.AddAsync(body.Caller, account.Name, account.Roles)).Send();
            })
            .For(Role.Admin)
            .Takes<NewAccount>()
            .Produces<IssuedToken>(201)
            .WithSummary("Add an account. Its token is shown once.");
        api.MapPut("/accounts/{name}", async (string name, Body body, AccountCommands accounts) =>
            {
                var change = body.Read(fields => new AccountChange(
                    fields["roles"].Optional(Roles),
                    fields["disabled"].Maybe(flag => flag.Flag())
                ));
                return (await accounts.UpdateAsync(body.Caller, name, change.Roles, change.Disabled)).Send();
            })
            .For(Role.Admin)
            .Takes<AccountChange>()
            .Produces<AccountView>()
            .WithSummary("Set an account's roles, or disable or enable it. It takes effect at once.");
        api.MapPost("/accounts/{name}/tokens", async (string name, Caller caller, AccountCommands accounts) =>
                (await accounts.IssueAsync(caller, name)).Send()
            )
            .For(Role.Admin)
            .Produces<IssuedToken>()
            .WithSummary("Issue another token. It is shown once.");
        api.MapDelete(
                "/accounts/{name}/tokens/{token}",
                async (string name, string token, Caller caller, AccountCommands accounts) =>
                    (await accounts.RevokeAsync(caller, name, token)).Send()
            )
            .For(Role.Admin)
            .Produces<AccountView>()
            .WithSummary("Revoke a token by its id.");
    }

    private static Role[] Roles(JsonField field) => field.List(role => role.Choice<Role>());

    internal sealed record NewAccount(string Name, IReadOnlyList<Role> Roles);

    internal sealed record AccountChange(IReadOnlyList<Role>? Roles = null, bool? Disabled = null);
}
