using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Tests;

public class DisabledAccountTests(TestPostgres postgres)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Enabling_revives_no_token_link_or_session(bool disabledByTheRelease)
    {
        await using var service = await RunningService.StartAsync(postgres);
        var admin = await service.SignUpAsync("admin", Role.Admin);
        var desk = await service.SignUpAsync("desk", Role.Manager);
        string[] links =
        [
            await service.LinkAsync("desk", TokenUse.Demo),
            await service.LinkAsync("desk", TokenUse.Invitation),
        ];
        var browser = await new ApiClient(service.Address, null).WithCookieAsync(links[0]);

        // Enabling what is enabled changes nothing.
        (await admin.PutAsync("/api/accounts/desk", new { disabled = false })).Expect(200);
        (await desk.GetAsync("/api/me")).Expect(200);

        if (disabledByTheRelease)
            await DisableAndKeepTokensAsync(service, "desk");
        else
            (await admin.PutAsync("/api/accounts/desk", new { disabled = true })).Expect(200);
        Assert.Empty((await service.CheckAsync()).Faults);
        (await admin.PutAsync("/api/accounts/desk", new { disabled = false })).Expect(200);

        (await desk.GetAsync("/api/me")).Expect(401);
        (await browser.GetAsync("/")).Expect(302);
        foreach (var link in links)
            (await new ApiClient(link, null).GetAsync("")).Expect(410);
        var issued = await admin.PostAsync("/api/accounts/desk/tokens", null);
        (await new ApiClient(service.Address, issued["token"]).GetAsync("/api/me")).Expect(200);
        Assert.Empty((await service.CheckAsync()).Faults);
    }

    private static Task<Answer> DisableAndKeepTokensAsync(RunningService service, string name) =>
        service
            .Get<Ledger>()
            .WriteAsync(Caller.Console, async writing =>
            {
                var account = await Account.FindAsync(writing.Session, name);
                Assert.NotNull(account);
                var disabled = account with { Disabled = true, Sessions = account.Sessions + 1 };
                return Answer.Ok(await AccountCommands.SaveAsync(writing, disabled, "disabled"));
            });
}
