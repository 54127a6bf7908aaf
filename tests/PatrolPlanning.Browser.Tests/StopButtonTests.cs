using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Settings;

namespace PatrolPlanning.Browser.Tests;

public class StopButtonTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_planner_stops_a_solve_and_a_study()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var web = await RunningService.StartAsync(postgres, settings =>
            settings with
            {
                Role = ServiceRole.Web,
            }
        );
        var planner = await chromium.AsAsync(web, "planner", Role.Planner);
        await planner.PressAsync("Try the example precinct");
        await planner.CheckAsync("plan-stop", "Waiting for a worker");

        await planner.TypeAsync(("Why stop?", "Wrong calls"));
        await planner.PressAsync("Stop, and keep the best so far");
        await planner.CheckAsync("plan-stopped", "planner stopped it before it had a result: “Wrong calls”");

        await planner.FollowAsync("Studies");
        await planner.UnfoldAsync("What does better service cost?");
        await planner.PressAsync("Run");
        await planner.CheckAsync("study-stop", "Waiting for a worker");
        await planner.TypeAsync(("Why stop?", "Not needed"));
        await planner.PressAsync("Stop the study");
        await planner.SeeAsync("planner stopped it before it had a result: “Not needed”");
    }
}
