using System.Text;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Calls;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Pages;

/// <summary>An export is read and forgotten in one request. Its rates travel in the form until the plan is made.</summary>
internal static class NewPlanPages
{
    public static void MapNewPlan(this RouteGroupBuilder pages)
    {
        pages.MapGet("/plans/new", (Visit visit) => Show(visit, null)).For(Role.Planner);
        pages
            .MapPost("/plans/new", (Visit visit, Ledger ledger, PlanCommands plans) =>
                visit.PostedAsync(
                    () => visit["step"] == "make" ? MakeAsync(visit, plans) : ReadAsync(visit, ledger),
                    files: true
                )
            )
            .For(Role.Planner);
        pages
            .MapPost("/plans/example", (Visit visit, PlanCommands plans) =>
                visit.PostedAsync(async () =>
                    Opened(
                        await visit.TryAsync(() =>
                            plans.OpenAsync(
                                visit.Caller,
                                Examples.Plan("day-five-tours-average") with
                                {
                                    Name = "The report's 71st Precinct",
                                    TimeZone = "America/New_York",
                                },
                                "The example"
                            )
                        )
                    ) ?? Show(visit, null)
                )
            )
            .For(Role.Planner);
    }

    public static IResult? Opened(object? answer) =>
        answer is IterationStarted started
            ? Results.Redirect($"/plans/{started.Id}/iterations/{started.Iteration}")
            : null;

    private static async Task<IResult> ReadAsync(Visit visit, Ledger ledger)
    {
        if (visit["pasted"].Length > 0 && visit.Form.Files.Count == 0)
            visit.Form.Files.Add(
                SourceFile.Of("pasted rates", Encoding.UTF8.GetBytes(visit.Form.Field("pasted") ?? ""))
            );
        string[] others =
        [
            .. visit.Form.Fields.Select(field => field.Name).Except(DemandOptions.All.Select(setting => setting.Name)),
        ];
        if (
            await visit.TryAsync(async () => Answer.Ok(await visit.Form.DemandAsync(ledger, visit.Caller, others)))
            is not DemandReport report
        )
            return Show(visit, null);
        visit.Set("reading", JsonSerializer.Serialize(report, PlanJson.Compact));
        visit.Set("minutes", report.ServiceMinutes is { } minutes ? Words.Number(minutes, "0.##") : visit["minutes"]);
        return Show(visit, report);
    }

    private static async Task<IResult> MakeAsync(Visit visit, PlanCommands plans)
    {
        var report = Audit.Bundle.ReadEvidence<DemandReport>(
            Encoding.UTF8.GetBytes(visit["reading"]),
            "a reading of an export"
        );
        return Opened(
            await visit.TryAsync(() =>
            {
                var demand = (
                    report with
                    {
                        ServiceMinutes = Cells.Number(visit["minutes"])
                            ?? throw new BadInputException("Minutes on a call", "Give the mean, such as 30."),
                    }
                ).ToDemand();
                var faults = new Faults();
                var plan = Presets.Named(visit["tours"]).For(demand, Cells.Number(visit["target"]) ?? 0) with
                {
                    Name = visit["name"],
                    Precinct = visit["precinct"],
                    TimeZone =
                        visit["time-zone"].Length > 0
                            ? PlanFile.TimeZoneName(visit["time-zone"], "Time zone", faults)
                            : null,
                };
                plan = plan with
                {
                    Constraints = plan.Constraints with
                    {
                        Tours =
                        [
                            .. plan.Constraints.Tours.Select(rule =>
                                rule with
                                {
                                    Meal = visit["meals"] switch
                                    {
                                        "none" => null,
                                        "any" => new MealRule(60),
                                        _ => rule.Meal,
                                    },
                                }
                            ),
                        ],
                    },
                };
                return plans.OpenAsync(visit.Caller, PlanFile.Checked(plan, faults), null);
            })
        ) ?? Show(visit, report);
    }

    private static IResult Show(Visit visit, DemandReport? report)
    {
        visit.Suggest([new("target", "0.1")]);
        return visit.Show("NewPlan", report);
    }
}
