using System.Text;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Calls;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Planning.Pages;

/// <summary>
/// An export is read and forgotten in one request. Its rates travel in the form until the plan is made.
/// </summary>
internal static class NewPlanPages
{
    private const int MealMinutes = 60;

    public static void MapNewPlan(this RouteGroupBuilder pages)
    {
        pages
            .MapGet("/plans/new", (PageRequest page) =>
                page["step"] == NewMinimumsPage.Step ? NewMinimumsPage.Show(page) : Show(page, NewPlanModel.Blank)
            )
            .For(Role.Planner);
        pages
            .MapFormWithFiles("/plans/new", (PageRequest page, Ledger ledger) => page["step"] switch
                {
                    "make" => MakeAsync(page),
                    NewMinimumsPage.Step => NewMinimumsPage.MakeAsync(page),
                    _ => ReadAsync(page, ledger),
                })
            .For(Role.Planner);
        pages.MapForm("/plans/example", MakeExampleAsync).For(Role.Planner);
    }

    private static async Task<IResult> ReadAsync(PageRequest page, Ledger ledger)
    {
        var form = page.Form;
        var hasFile = form.Files.Count > 0;
        if (page["pasted"].Length > 0 && !hasFile)
            form.Files.Add(SourceFile.Of("pasted rates", Encoding.UTF8.GetBytes(form.Field("pasted") ?? "")));

        var options = DemandOptions.All.Select(setting => setting.Name);
        string[] otherFields = [.. form.Fields.Select(field => field.Name).Except(options)];
        var read = await page.TryAsync(async () =>
            new Outcome(await DemandUpload.ReadAsync(form, ledger, otherFields))
        );
        var report = read as DemandReport;
        if (report is not null)
            Remember(page, report);

        var isRateTable = report is { Columns.Count: 0 };
        if (!hasFile || isRateTable)
            return Show(page, new NewPlanModel(report, Columns: []));

        var columns = await form.ReadLogsAsync(files => ColumnChoices.Of(files, report?.Preview?.Table));
        return Show(page, new NewPlanModel(report, columns));
    }

    private static void Remember(PageRequest page, DemandReport report)
    {
        page.Set("reading", JsonSerializer.Serialize(report, PlanJson.Compact));

        // Minutes that came from a column since ruled out must not stay as if they had been typed.
        var minutes = report.PlanMinutes is { } read ? Words.Number(read, "0.##") : "";
        var wereTyped = page["minutes"] != page["minutesRead"];
        if (minutes.Length > 0 || !wereTyped)
            page.Set("minutes", minutes);

        page.Set("minutesRead", minutes);
        if (page["goalMinutes"].Length == 0 && report.Priorities is [var mostUrgent, ..])
            page.Set("goalPriority", mostUrgent.Name);
    }

    private static async Task<IResult> MakeAsync(PageRequest page)
    {
        var report = Evidence.Read<DemandReport>(Encoding.UTF8.GetBytes(page["reading"]), "a reading of an export");
        var opened = await page.TryCommandAsync(() => OpenPlan.Of(page.Caller, PlanFrom(page, report), reason: null));
        return PlanPages.RedirectTo(opened) ?? Show(page, new NewPlanModel(report, Columns: []));
    }

    private static async Task<IResult> MakeExampleAsync(PageRequest page)
    {
        var plan = Examples.Plan("day-five-tours-average") with
        {
            Name = "The report's 71st Precinct",
            TimeZone = "America/New_York",
        };
        var opened = await page.TryCommandAsync(() => OpenPlan.Of(page.Caller, plan, "The example"));
        return PlanPages.RedirectTo(opened) ?? Show(page, NewPlanModel.Blank);
    }

    private static Plan PlanFrom(PageRequest page, DemandReport report)
    {
        RequireColumnsAsRead(page, report);
        var minutes = Cells.Number(page["minutes"])
            ?? throw new BadInputException("Minutes on a call", "Give the mean, such as 30.");
        var demand = report.ToDemand(minutes);
        var preset = Presets.Named(page["tours"]).For(demand, Cells.Number(page["target"]) ?? 0);
        var faults = new Faults();
        var zone = page["time-zone"];
        var plan = preset with
        {
            Name = page["name"],
            Precinct = page["precinct"],
            Requirements = ResponseForm.WithGoal(preset.Requirements, page),
            TimeZone = zone.Length > 0 ? TimeZoneNames.Read(zone, "Time zone", faults) : null,
        };
        plan = WithStaffing(page, PlanFile.Checked(plan, faults));
        var tours = plan.Constraints.Tours.Select(rule => rule with { Meal = MealFor(page["meals"], rule) });
        return PlanFile.Checked(plan with { Constraints = plan.Constraints with { Tours = [.. tours] } }, faults);
    }

    private static Plan WithStaffing(PageRequest page, Plan plan)
    {
        var typed = page.Form.Fields.Where(field => StaffingForm.Owns(field.Name) && field.Value.Length > 0).ToList();
        return typed.Count == 0 ? plan : PlanForm.Read(typed.Append((PlanForm.SlotField, "")), plan);
    }

    /// <summary>Without script, or before its answer has come, a list can differ from the reading beside it.</summary>
    private static void RequireColumnsAsRead(PageRequest page, DemandReport report)
    {
        var stated = Settings.Parse(report.Source?.Options ?? []).ToLookup(each => each.Name, each => each.Value);
        if (NewPlanModel.ColumnOptions.Any(option => page[option] != stated[option].FirstOrDefault("")))
            throw new BadInputException(
                "Columns",
                "One was changed since the reading. Choose the file and read it again."
            );
    }

    private static MealRule? MealFor(string choice, TourRule preset) =>
        choice switch
        {
            "none" => null,
            "any" => new MealRule(MealMinutes),
            "middle" or "" => preset.Meal,
            _ => throw new BadInputException("Meals", "Choose one from the list."),
        };

    private static IResult Show(PageRequest page, NewPlanModel model)
    {
        page.Suggest("target", "0.1");
        return page.Show("Features/Planning/Pages/NewPlan", model);
    }
}
