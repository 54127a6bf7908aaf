using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Features.Deployments;

namespace PatrolPlanning.Browser.Tests;

public class CheckPageTests(TestPostgres postgres)
{
    private const int PhoneWidth = 390;

    [Fact]
    public async Task A_planner_finds_that_a_schedule_is_stale_and_revises_the_plan()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var service = await RunningService.StartAsync(postgres);
        await DeployTownAsync(service);
        var planner = await chromium.AsAsync(service, "planner", Role.Planner);
        await planner.GotoAsync(service.Address + "/precincts/Schererville/check");
        await planner.CheckAsync("check-first", "It has not been checked yet");

        await SendAsync(planner, "no,time\nof,call"u8.ToArray());
        await planner.SeeAsync("No time of call was found");

        await SendAsync(planner, File.ReadAllBytes(Repository.PathOf("docs/examples/calls.csv")));
        await planner.CheckAsync("check-stale", "The schedule no longer holds");
        await planner.SeeAsync("in all, from 1.70 to 3.40 an hour");
        await planner.SeeAsync("<b id=injected>");

        await planner.SetViewportSizeAsync(PhoneWidth, 800);
        Assert.False(await planner.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"));
        if (Environment.GetEnvironmentVariable("PATROL_SCREENSHOTS") is { } folder)
            await planner.ScreenshotAsync(new() { Path = Path.Combine(folder, "check-phone.png"), FullPage = true });

        await planner.PressAsync("Revise on these calls");
        await planner.SeeAsync("keeps the 10% target in every hour");
        Assert.EndsWith("/iterations/2", planner.Url);
        await planner.FollowAsync("History");
        await planner.SeeAsync("planner checked iteration 1, in force in precinct Schererville");
    }

    private static async Task SendAsync(IPage page, byte[] export)
    {
        var file = new FilePayload
        {
            Name = PageSteps.Markup + ".csv",
            MimeType = "text/csv",
            Buffer = export,
        };
        await page.GetByLabel("Drop a dispatch export").SetInputFilesAsync(file);
        await page.PressAsync("Check the schedule");
    }

    private static async Task DeployTownAsync(RunningService service)
    {
        var author = await service.SignUpAsync("author", Role.Planner);
        var approver = await service.SignUpAsync("approver", Role.Approver);
        var plan = PlanFile.Read(File.ReadAllBytes(Repository.PathOf("tests/Support/town-plan.json")));
        var iteration = await author.OpenAsync(plan) + "/iterations/1";
        var digest = (await author.GetAsync(iteration))["digest"];
        var effectiveFrom = service.Settings.Clock.TodayIn(plan.TimeZone);

        (await author.PostAsync(iteration + "/submit", new { reason = "Ready" })).Expect(200);
        (await approver.PostAsync(iteration + "/approve", new { digest, reason = "Agreed" })).Expect(200);
        (await approver.PostAsync(iteration + "/deploy", new { effectiveFrom })).Expect(200);
    }
}
