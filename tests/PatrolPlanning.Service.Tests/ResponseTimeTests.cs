using System.Net;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Features.Accounts;
using PatrolPlanning.Service.Features.Audit;

namespace PatrolPlanning.Service.Tests;

public class ResponseTimeTests(TestPostgres postgres)
{
    private static readonly Plan Urgent = PlanFile.Read(
        """
        {
          "name": "Urgent", "precinct": "9",
          "demand": { "callsPerHour": [2,2,2,2,1,1,1,1,1,1,1,1,2,2,2,2,3,3,3,3,3,3,3,3], "serviceMinutes": 30,
            "carsPerCall": [0.7, 0.3], "travel": { "minutes": 5, "spread": 0.5 },
            "priorities": [{ "name": "1", "share": 0.2 }, { "name": "2", "share": 0.8 }] },
          "requirements": { "responseTimes": [{ "priority": "1", "minutes": 10, "share": 0.85 }] },
          "constraints": { "tours": [{ "hours": 8, "starts": ["00:00", "08:00", "16:00"] }] }
        }
        """u8
    );

    [Fact]
    public async Task Response_goals_pass_through_the_forms_the_pages_and_replay()
    {
        await using var service = await RunningService.StartAsync(postgres);
        var planner = await service.SignUpAsync("planner", Role.Planner, Role.Auditor);
        var signedIn = await planner.WithCookieAsync(await service.LinkAsync("planner", TokenUse.Demo));
        var browser = (await signedIn.OpenFormAsync("/plans/new")).Browser;
        var plan = await planner.OpenAsync(Urgent);
        var pages = plan["/api".Length..];
        async Task<string> PageAsync(string address) =>
            WebUtility.HtmlDecode((await browser.GetAsync(pages + address)).Expect(200).Text);
        async Task<Reply> ReviseAsync(int iteration, params (string, string)[] typed)
        {
            var shown = (await browser.GetAsync(pages + "/revise")).Expect(200).Text;
            (await browser.PostAsync(pages + "/revise", ShownForm.Of(shown, [.. typed, ("reason", "Why")]))).Expect(302);
            return await browser.SettledAsync(plan, iteration);
        }

        var solved = await planner.SettledAsync(plan, 1);
        Assert.Equal(solved["plan"], (await ReviseAsync(2))["plan"]);
        var result = await PageAsync("/iterations/2");
        Assert.Contains("within 10 minutes</td>", result);
        Assert.DoesNotContain("NaN", result);

        await ReviseAsync(3, ("objective", "bestService"), ("constraints.maxCars", "15"), ("requirements.bestServiceFor", "1"));
        await ReviseAsync(4, ("requirements.basis", "steadyState"));
        var last = await ReviseAsync(
            5,
            ("requirements.bestServiceFor", ""),
            ("demand.carsPerCall", "60, 40"),
            ("requirements.responseTimes.0.share", "80")
        );
        Assert.Equal("0.4", last["plan.demand.carsPerCall.1"]);
        var differences = await PageAsync("/history?from=4&to=5");
        Assert.Contains("2 cars on 40% of calls", differences);
        Assert.Contains("85%", differences);

        var bundle = Bundle.Read((await planner.GetAsync(plan + "/audit")).Bytes);
        var replay = Replay.Run(bundle, cancel: TestContext.Current.CancellationToken);
        Assert.Null(replay.BundleFault);
        Assert.Equal("", string.Join('\n', replay.Steps.SelectMany(step => step.Faults)));
    }
}
