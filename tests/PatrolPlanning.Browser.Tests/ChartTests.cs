using System.Text.RegularExpressions;
using PatrolPlanning.Service.Core.Access;

namespace PatrolPlanning.Browser.Tests;

public class ChartTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_weeks_chart_has_hours_and_gives_its_values_to_the_keyboard_and_the_pointer()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var service = await RunningService.StartAsync(postgres);
        var pages = await ResultPages.StartAsync(service);
        var path = await pages.OpenAsync("week", ResultPages.Example("week-small-town-average"));
        var page = await chromium.AsAsync(service, "reader", Role.Planner);
        await page.GotoAsync(service.Address + path);
        await page.CheckAsync("chart-week", "car shifts a week, at most");
        await Expect(page.Locator(".verdict")).ToContainTextAsync(new Regex("worst hour's average.*worst moment"));
        await Expect(page.Locator("#why")).ToHaveTextAsync(new Regex(@"^(([^.]|\.\d)+\.( |$)){3}$"));

        // As a page does when it fills in by itself.
        await page.EvaluateAsync("const main = document.querySelector('main'); main.innerHTML = main.innerHTML");
        var chart = page.Locator(".chart", new() { HasText = "Callers who find every car busy" });
        var plot = chart.Locator(".plot");
        var reading = chart.Locator(".reading");
        await Expect(chart.Locator("text:visible", new() { HasTextRegex = new Regex("^18$") })).ToHaveCountAsync(7);
        await Expect(chart.Locator("[tabindex]")).ToHaveCountAsync(1);

        await plot.PressAsync("ArrowRight");
        await Expect(reading)
            .ToHaveTextAsync(new Regex(@"^Mon 01:00–02:00\s+Each hour's average: [\d.]+%\s+Its worst"));
        await plot.PressAsync("PageDown");
        await Expect(reading).ToContainTextAsync("Tue 01:00–02:00");
        await plot.PressAsync("End");
        await plot.PressAsync("ArrowRight");
        await Expect(reading).ToContainTextAsync("Sun 23:00");
        await plot.PressAsync("Escape");
        await Expect(reading).ToBeEmptyAsync();

        await chart.Locator(".area").HoverAsync();
        await Expect(reading).ToContainTextAsync("Thu 1");
        if (Environment.GetEnvironmentVariable("PATROL_SCREENSHOTS") is { } folder)
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, "chart-hover.png") });
        await page.Locator("h1").HoverAsync();
        await Expect(reading).ToBeEmptyAsync();

        var tours = page.Locator(".chart", new() { HasText = "Tours and meals" });
        await tours.Locator(".plot").PressAsync("Home");
        await Expect(tours.Locator(".reading")).ToContainTextAsync(new Regex(@"\d cars?\s+Meals: "));
    }
}
