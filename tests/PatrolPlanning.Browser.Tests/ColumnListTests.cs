using PatrolPlanning.Service.Core.Access;

namespace PatrolPlanning.Browser.Tests;

public class ColumnListTests(TestPostgres postgres)
{
    private const int PhoneWidth = 390;

    [Fact]
    public async Task A_planner_picks_columns_from_lists_and_the_warnings_reach_the_review()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var service = await RunningService.StartAsync(postgres);
        var page = await chromium.AsAsync(service, "planner", Role.Planner);
        await page.GotoAsync(service.Address + "/plans/new");
        var time = page.Locator("select[name=time-column]");
        var clear = page.Locator("select[name=clear-column]");

        // Every stamp is named as one of the record's own life, so none is taken for the time of call.
        await ChooseAsync(page, "Imported,Updated,Modified,Priority,Call type,Beat,Modified");
        await page.CheckAsync("columns-refused", "No time of call was found");

        await time.SelectOptionAsync("Imported");
        await page.SeeAsync("Mon 2 Mar 2026 00:07:00");
        await Expect(page.Locator("#errors")).ToBeEmptyAsync();
        await clear.FocusAsync();
        await clear.SelectOptionAsync("7");
        await page.CheckAsync("columns-read", "00:54:00");
        await Expect(clear).ToBeFocusedAsync();
        await Expect(time).ToHaveValueAsync("Imported");
        await CheckOnPhoneAsync(page, "columns-phone");

        await ChooseAsync(page, DoubtfulExport.Header);
        await page.CheckAsync("columns-found", "00:39:00");
        await Expect(clear).ToHaveValueAsync("");

        await clear.SelectOptionAsync("Filed");
        await page.SeeAsync("A car spends 45 minutes on a call");
        await page.Locator("[name=name]").FillAsync("Harbour");
        await page.Locator("[name=precinct]").FillAsync("9");
        await page.PressAsync("Make the schedule");
        await page.SeeAsync("keeps the 10% target");
        await page.FollowAsync("Review");
        await page.CheckAsync("review-warned", "The calls were read with");
        await Expect(page.Locator("section.note")).ToContainTextAsync(DoubtfulExport.Warning);
        await CheckOnPhoneAsync(page, "review-warned-phone");
    }

    private static Task ChooseAsync(IPage page, string header)
    {
        var file = new FilePayload
        {
            Name = "calls.csv",
            MimeType = "text/csv",
            Buffer = DoubtfulExport.With(header),
        };
        return page.GetByLabel("Drop a dispatch export").SetInputFilesAsync(file);
    }

    private static async Task CheckOnPhoneAsync(IPage page, string name)
    {
        await page.SetViewportSizeAsync(PhoneWidth, 800);
        Assert.False(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"));
        if (Environment.GetEnvironmentVariable("PATROL_SCREENSHOTS") is { } folder)
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
    }
}
