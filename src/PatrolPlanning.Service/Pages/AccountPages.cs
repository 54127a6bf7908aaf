using Microsoft.AspNetCore.Authentication;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;

namespace PatrolPlanning.Service.Pages;

/// <summary>The accounts and, once only, the secret that was just made.</summary>
internal sealed record AccountsModel(List<AccountView> Accounts, (string Label, string Text)? Secret);

internal static class AccountPages
{
    public static void MapAccountPages(this RouteGroupBuilder pages)
    {
        pages.MapPost("/sign-out", (Visit visit, SignIns signIns) => visit.PostedAsync(async () =>
            {
                await signIns.SignOutAsync(visit.Caller);
                await visit.Context.SignOutAsync(Site.Cookie);
                return Results.Redirect("/sign-in");
            }));
        pages.MapGet("/accounts", (Visit visit) => ShowAsync(visit, null)).For(Role.Admin);
        pages
            .MapPost("/accounts", (Visit visit, AccountCommands accounts) => visit.PostedAsync(async () =>
                {
                    var (caller, name, request) = (visit.Caller, visit["account"], visit.Context.Request);
                    Role[] roles =
                    [
                        .. Enum.GetValues<Role>().Where(role => visit.Form.Fields.Contains(("roles", role.ToString()))),
                    ];
                    var done = await visit.TryAsync(() =>
                        visit["step"].Split(' ') switch
                        {
                            ["add"] => accounts.AddAsync(caller, visit["name"], roles, TokenUse.Invitation),
                            ["invite"] => accounts.IssueAsync(caller, name, TokenUse.Invitation),
                            ["token"] => accounts.IssueAsync(caller, name),
                            ["revoke", var token] => accounts.RevokeAsync(caller, name, token),
                            ["disable" or "enable"] => accounts.UpdateAsync(
                                caller,
                                name,
                                null,
                                visit["step"] == "disable"
                            ),
                            _ => accounts.UpdateAsync(caller, name, roles, null),
                        }
                    );
                    if (done is not IssuedToken issued)
                        return done is null ? await ShowAsync(visit, null) : Results.Redirect("/accounts");
                    visit.Set("name", "");
                    return await ShowAsync(
                        visit,
                        visit["step"] == "token"
                            ? ($"API token for {issued.Name}", issued.Token)
                            : (
                                $"Link for {issued.Name} to choose a password. It works once, within 7 days",
                                SignInPages.Address($"{request.Scheme}://{request.Host}", issued.Token)
                            )
                    );
                }))
            .For(Role.Admin);
    }

    private static async Task<IResult> ShowAsync(Visit visit, (string, string)? secret) =>
        visit.Show("Accounts", new AccountsModel(await AccountCommands.ListAsync(visit.Session), secret));
}
