using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Settings;

namespace PatrolPlanning.Browser.Tests;

public class SearchLongerButtonTests(TestPostgres postgres)
{
    private const string Button = "Search for longer";

    [Fact]
    public async Task A_planner_sees_the_gap_and_searches_for_longer()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var web = await RunningService.StartAsync(postgres, settings =>
            settings with
            {
                Role = ServiceRole.Web,
                Alone = false,
            }
        );
        var desk = await web.SignUpAsync("desk", Role.Planner);
        var id = (await desk.PostAsync("/api/plans", UnprovedPlan.Plan))["id"];
        var first = $"{web.Address}/plans/{id}/iterations/1";
        await web.AnswerUnprovedAsync($"{id}/1", UnprovedPlan.Dear);
        await using var worker = await RunningService.StartAsync(
            web.Settings with
            {
                Role = ServiceRole.Worker,
                Urls = null,
            }
        );

        var manager = await chromium.AsAsync(web, "manager", Role.Manager);
        await manager.GotoAsync(first);
        await manager.SeeAsync("could save at most 40 car-hours (17.3%)");
        await Expect(manager.Control(Button, AriaRole.Button)).ToHaveCountAsync(0);

        var planner = await chromium.AsAsync(web, "planner", Role.Planner);
        var late = await chromium.AsAsync(web, "late", Role.Planner);
        await late.GotoAsync(first);
        await planner.GotoAsync(first);
        await planner.CheckAsync("plan-unproved", "takes up to about 240 seconds");
        await planner.PressAsync(Button);
        await planner.SeeAsync("Proved cheapest");
        await Expect(planner.Control(Button, AriaRole.Button)).ToHaveCountAsync(0);

        await late.PressAsync(Button);
        await late.CheckAsync("plan-unproved-late", "The plan was revised meanwhile");

        await planner.FollowAsync("History");
        await planner.SeeAsync("planner asked for a longer search, of up to 240 seconds, going on from iteration 1");
        await planner.CheckAsync("history-longer", "The search started from the schedule of iteration 1");
    }
}
