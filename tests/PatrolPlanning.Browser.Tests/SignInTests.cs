using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenIddict.Abstractions;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Features.Accounts;
using PatrolPlanning.Service.Host;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace PatrolPlanning.Browser.Tests;

public class SignInTests(TestPostgres postgres)
{
    private const string Password = "five unrelated words at least";

    [Fact]
    public async Task The_first_admin_invites_a_person_who_is_locked_out_and_then_disabled()
    {
        var clock = new MovableClock();
        await using var chromium = await Chromium.StartAsync();
        await using var service = await RunningService.StartAsync(postgres, settings =>
            settings with
            {
                Clock = clock,
            }
        );
        var setUp = SignInPages.Address(
            service.Address,
            (await service.Host.HandleAsync(new OfferSetUp())).As<string>()
        );
        var admin = await chromium.OpenAsync(setUp);
        await admin.TypeAsync(("Name", "chief"), ("Password", Password));
        await admin.CheckAsync("first-admin", "Make the first admin");
        await admin.PressAsync("Save and sign in");
        await admin.FollowAsync("Accounts");
        await admin.TypeAsync(("Name", "desk"));
        await admin.GetByLabel("Planner").First.PressAsync("Space");
        await admin.PressAsync("Add");
        await admin.UnfoldAsync("desk");
        await admin.CheckAsync("accounts", "Link for desk");
        await (await chromium.OpenAsync(setUp)).SeeAsync("was used or has expired");

        var desk = await chromium.OpenAsync(await admin.Locator("#secret").InnerTextAsync());
        await desk.TypeAsync(("Password", Password));
        await desk.PressAsync("Save and sign in");
        await desk.PressAsync("Sign out");
        await Expect(desk).ToHaveURLAsync(service.Address + "/sign-in");
        foreach (var password in Enumerable.Repeat("wrong", 5).Append(Password))
            await SignInAsync(desk, service, password, "or the account is locked");
        await desk.CheckAsync("sign-in", "Sign in");
        clock.DaysAhead++;
        await SignInAsync(desk, service, Password, "There are no plans yet");
        Assert.True((await desk.Context.CookiesAsync()).All(cookie => cookie.HttpOnly));

        await service.Host.HandleAsync(new ChangeAccount(Caller.Console, "desk", Disabled: true));
        await desk.FollowAsync("New plan");
        await desk.SeeAsync("No password yet");
        Assert.Empty((await service.CheckAsync()).Faults);
    }

    [Fact]
    public async Task A_real_provider_signs_people_in_and_their_groups_give_their_roles()
    {
        var person = (Name: "captain", Group: "Captains");
        await using var chromium = await Chromium.StartAsync();
        await using var provider = await StartProviderAsync(() => person);
        await using var service = await RunningService.StartAsync(postgres, settings =>
            settings with
            {
                Provider = new(provider.Urls.First(), "patrol", null, [(Role.Auditor, "Captains")]),
            }
        );
        await service.SignUpAsync("local", Role.Admin);
        async Task EnterAsync(string outcome)
        {
            var page = await chromium.OpenAsync(service.Address + "/audit");
            await page.FollowAsync("Sign in with your work account");
            await page.SeeAsync(outcome);
        }

        await EnterAsync("captain: signed in (by OpenID Connect)");
        person = ("captain", "Retired");
        await EnterAsync("None of your groups has a role here");
        person = ("local", "Captains");
        await EnterAsync("Another account already has your name");
        Assert.Empty((await service.CheckAsync()).Faults);
    }

    private static async Task SignInAsync(IPage page, RunningService service, string password, string outcome)
    {
        await page.GotoAsync(service.Address + "/sign-in?next=//elsewhere.invalid");
        await page.TypeAsync(("Name", "desk"), ("Password", password));
        await page.PressAsync("Sign in");
        await page.SeeAsync(outcome);
    }

    /// <summary>
    /// OpenIddict on loopback: real discovery, code flow with PKCE, and signed tokens, for whoever the test says is
    /// there.
    /// </summary>
    private static async Task<WebApplication> StartProviderAsync(Func<(string Name, string Group)> person)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder
            .Services.AddOpenIddict()
            .AddServer(server =>
                server
                    .SetAuthorizationEndpointUris("authorize")
                    .SetTokenEndpointUris("token")
                    .AllowAuthorizationCodeFlow()
                    .RequireProofKeyForCodeExchange()
                    .RegisterScopes("profile")
                    .AddEphemeralEncryptionKey()
                    .AddEphemeralSigningKey()
                    .EnableDegradedMode()
                    .AcceptAnonymousClients()
                    .AddEventHandler<ValidateAuthorizationRequestContext>(handler =>
                        handler.UseInlineHandler(_ => default)
                    )
                    .AddEventHandler<ValidateTokenRequestContext>(handler => handler.UseInlineHandler(_ => default))
                    .AddEventHandler<HandleAuthorizationRequestContext>(handler =>
                        handler.UseInlineHandler(context =>
                        {
                            var identity = new ClaimsIdentity(
                                [
                                    new Claim("sub", "id-" + person().Name),
                                    new Claim("preferred_username", person().Name),
                                    new Claim("groups", person().Group),
                                ],
                                "test"
                            );
                            context.SignIn(
                                new ClaimsPrincipal(identity)
                                    .SetScopes("openid")
                                    .SetDestinations(_ => [OpenIddictConstants.Destinations.IdentityToken])
                            );
                            return default;
                        })
                    )
                    .UseAspNetCore()
                    .DisableTransportSecurityRequirement()
            );
        var provider = builder.Build();
        await provider.StartAsync();
        return provider;
    }
}
