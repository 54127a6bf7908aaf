using System.Text.RegularExpressions;
using PatrolPlanning.Service.Core.Access;

namespace PatrolPlanning.Browser.Tests;

public partial class PlainPageTests(TestPostgres postgres)
{
    private const int PhoneWidth = 390;
    private const int DeskWidth = 1280;
    private const int SmallestText = 11;

    /// <summary>All that is shown, folded away or read out, but for expert sections.</summary>
    private const string PlainText = """
        () => {
          const main = document.querySelector("main").cloneNode(true);
          main.querySelectorAll("details.expert:not([open])").forEach(part => part.remove());
          const walker = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
          const texts = [];
          while (walker.nextNode()) texts.push(walker.currentNode.data);
          for (const part of main.querySelectorAll("[aria-label]")) texts.push(part.ariaLabel);
          for (const plot of main.querySelectorAll(".plot")) texts.push(...JSON.parse(plot.dataset.readings).flat());
          return texts.join("\n");
        }
        """;

    /// <summary>The charts' labels that are too small as drawn, or lie on another.</summary>
    private const string PoorLabels = """
        smallest => [...document.querySelectorAll(".chart")].flatMap(chart => {
          const labels = [...chart.querySelectorAll("text")].filter(text => text.getBoundingClientRect().width > 0);
          const boxes = labels.map(text => text.getBoundingClientRect());
          const shared = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]);
          const meet = (a, b) => a !== b && shared(a, b, "left", "right") > 1 && shared(a, b, "top", "bottom") > 4;
          const size = text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
          return labels
            .filter((text, i) => size(text) < smallest || boxes.some(box => meet(box, boxes[i])))
            .map(text => text.textContent);
        })
        """;

    [Fact]
    public async Task Results_are_told_in_plain_words_and_can_be_read_on_a_phone()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var service = await RunningService.StartAsync(postgres, usual => usual with { SolveSeconds = 5 });
        var pages = await ResultPages.StartAsync(service);
        await AddDaysAsync(pages);
        await AddWeeksAsync(pages);
        var page = await chromium.AsAsync(service, "reader", Role.Planner, Role.Approver);
        await page.GotoAsync(service.Address + "/precincts/North/check");
        await page.GetByLabel("Drop a dispatch export")
            .SetInputFilesAsync(Repository.PathOf("docs/examples/calls.csv"));
        await page.PressAsync("Check the schedule");

        var faults = new List<string>();
        foreach (var (name, address) in pages.All)
        {
            Assert.Equal(200, (await page.GotoAsync(address))?.Status);
            faults.AddRange((await FaultsAsync(page, name)).Select(fault => $"{name}: {fault}"));
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public async Task A_review_sets_the_response_times_side_by_side()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var service = await RunningService.StartAsync(postgres);
        var pages = await ResultPages.StartAsync(service);
        var plan = ResultPages.Example("street/day-urgent-calls") with { Precinct = "East" };
        var path = await pages.OpenAsync("urgent", plan);
        await pages.DeployAsync("urgent", path, plan);
        await pages.ReviseAsync("busier", path, plan with { Demand = plan.Demand with { ServiceMinutes = [35] } });

        var page = await chromium.AsAsync(service, "reader", Role.Approver);
        await page.GotoAsync($"{service.Address}{path}/iterations/2/review");
        await page.CheckAsync("review-responses", "Response times side by side");
        await Expect(page.GetByRole(AriaRole.Group, new() { Name = "Response times side by side" }))
            .ToContainTextAsync(new Regex(@"Within \d+ minutes[\d.]+%[\d.]+%"));
        Assert.Empty(await FaultsAsync(page, "responses-review"));
        await page.GotoAsync(service.Address + path);
        Assert.Empty(await FaultsAsync(page, "responses-plan"));
    }

    private static async Task AddDaysAsync(ResultPages pages)
    {
        var steady = ResultPages.Example("day-standard") with { Precinct = "South" };
        var path = await pages.OpenAsync("steady", steady);
        await pages.DeployAsync("steady", path, steady);

        var day = ResultPages.Example("day-five-tours-average") with { Precinct = "South", SlotMinutes = 30 };
        await pages.ReviseAsync("day", path, day);
        await pages.DeployAsync("day", path, day, number: 2, daysAhead: 7);
        foreach (var study in new[] { "service-level", "sensitivity", "alternatives", "simulate", "officers" })
            await pages.StudyAsync(path, study);

        var limits = day.Constraints with { MaxCars = 20, MaxCarsAtOnce = 7, MaxStartTimes = 2, MinCarsPerTour = 8 };
        await pages.ReviseAsync("infeasible", path, day with { Constraints = limits });
        object[] tours =
        [
            new
            {
                start = "00:00",
                hours = 8,
                cars = 7,
            },
            new
            {
                start = "08:00",
                hours = 8,
                cars = 6,
            },
            new
            {
                start = "15:00",
                hours = 9,
                cars = 10,
            },
        ];
        await pages.ProposeAsync("by-hand", path, tours);
    }

    private static async Task AddWeeksAsync(ResultPages pages)
    {
        var week = ResultPages.Example("week-small-town-average") with { Precinct = "North" };
        var path = await pages.OpenAsync("week", week);
        await pages.DeployAsync("week", path, week);
        await pages.ReviseAsync("squads", path, ResultPages.Example("squads/town-pitman") with { Precinct = "North" });
        await pages.OpenAsync("rotating", ResultPages.Example("squads/town-rotating"));
        await pages.OpenAsync("minimums", ResultPages.Example("shifts/minimums-only"));
        await pages.OpenAsync("contract", ResultPages.Example("shifts/early-car"));
    }

    private static async Task<List<string>> FaultsAsync(IPage page, string name)
    {
        var text = await page.EvaluateAsync<string>(PlainText);
        List<string> faults = [.. text.Split('\n').Where(line => Jargon().IsMatch(line)).Select(line => line.Trim())];
        foreach (var width in new[] { PhoneWidth, DeskWidth })
        {
            await page.SetViewportSizeAsync(width, 900);
            var labels = await page.EvaluateAsync<string[]>(PoorLabels, SmallestText);
            if (labels.Length > 0)
                faults.Add($"at {width} pixels these cannot be read: {string.Join(", ", labels)}");
            if (await page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"))
                faults.Add($"it is wider than {width} pixels");
            if (Environment.GetEnvironmentVariable("PATROL_SCREENSHOTS") is { } folder)
                await page.ScreenshotAsync(
                    new() { Path = Path.Combine(folder, $"{name}-{width}.png"), FullPage = true }
                );
        }

        return faults;
    }

    /// <summary>A name in camel case, a path, a flag, the mathematics, or a figure that is not named.</summary>
    [GeneratedRegex(
        """
            \b[a-z]+[A-Z][a-z]+ | \b(demand|requirements|constraints|staffing)\.[a-z] | [a-z]\[\d+\] | (?<!\S)--[a-z]
            | \b[Ss]lots?\b | Erlang | worst\ time | \d\ cars;\ (keeps|misses)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Jargon();
}
