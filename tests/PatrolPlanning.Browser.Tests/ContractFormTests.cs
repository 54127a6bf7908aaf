using PatrolPlanning.Service.Core.Access;

namespace PatrolPlanning.Browser.Tests;

public class ContractFormTests(TestPostgres postgres)
{
    private const int PhoneWidth = 390;

    [Fact]
    public async Task A_planner_with_no_calls_writes_a_tour_as_the_contract_does()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var service = await RunningService.StartAsync(postgres);
        var planner = await chromium.AsAsync(service, "planner", Role.Planner);
        await planner.GotoAsync(service.Address + "/plans/new");
        await planner.FollowAsync("Plan from minimum staffing");
        await planner.TypeAsync(
            ("Minimum 1, days", "weekends"),
            ("Minimum 1, from", "22:00"),
            ("Minimum 1, to", "02:00"),
            ("Minimum 1, cars", "3"),
            ("Name", "Harbour"),
            ("Precinct", "9")
        );
        await planner.CheckAsync("minimums-new", "1. Minimum staffing");
        await planner.PressAsync("Make the schedule");
        await planner.SeeAsync("With no call data");

        await planner.FollowAsync("Revise");
        await planner.UnfoldAsync("Days, briefing, cars and breaks of tour 1");
        await planner.Locator("summary:visible", new() { HasText = "Add break 1" }).PressAsync("Enter");
        await planner.TypeAsync(
            ("Hours", "8:75"),
            ("Start times", "07:15, 15:15, 23:15"),
            ("Tour is called", PageSteps.Markup),
            ("Briefing minutes", "15"),
            ("Break minutes", "20"),
            ("Break hours", "7-8"),
            ("Why this change?", "The new contract")
        );
        await planner.PressAsync("Solve again");
        await planner.CheckAsync("contract-revise", "Tour 1, hours: ");

        await planner.SetViewportSizeAsync(PhoneWidth, 800);
        Assert.False(await planner.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"));
        if (Environment.GetEnvironmentVariable("PATROL_SCREENSHOTS") is { } folder)
            await planner.ScreenshotAsync(new() { Path = Path.Combine(folder, "contract-phone.png"), FullPage = true });

        await planner.TypeAsync(("Hours", "8:35"));
        await planner.PressAsync("Solve again");
        await planner.UnfoldAsync("The tours as a table");
        await planner.CheckAsync("contract-result", "23:15–07:50");
    }
}
