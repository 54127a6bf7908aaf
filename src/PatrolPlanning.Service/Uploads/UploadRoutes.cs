using System.Globalization;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Uploads;

internal static class UploadRoutes
{
    public static void MapUploads(this RouteGroupBuilder api)
    {
        api.MapPost("/demand", (HttpContext context, Caller caller, Ledger ledger) =>
                Upload.WithAsync(context, upload => upload.DemandAsync(ledger, caller))
            )
            .For(Role.Planner)
            .WithSummary(
                "Read call logs or a rate table, sent as the body or as a form. The flags of `patrol demand` are its query."
            );
        api.MapPut(
                "/plans/{id}/demand",
                (string id, HttpContext context, Caller caller, Ledger ledger, PlanCommands plans) =>
                    Upload.WithAsync(context, async upload =>
                    {
                        var demand = (await upload.DemandAsync(ledger, caller, "basedOn", "reason")).ToDemand();
                        return await ReviseAsync(context, upload, plans, id, plan => new RequirementsSet(
                            plan with
                            {
                                Demand = demand,
                            }
                        ));
                    })
            )
            .For(Role.Planner)
            .Produces<IterationStarted>(202)
            .WithSummary("Replace the plan's demand from an export. Takes `basedOn` and `reason` too.");
        api.MapPut("/plans/{id}/schedule-file", (string id, HttpContext context, PlanCommands plans) =>
                Upload.WithScheduleAsync(context, upload =>
                    ReviseAsync(context, upload, plans, id, plan => new ScheduleProposed(
                        plan,
                        upload.Files is [var file]
                            ? ScheduleTable.Read(file, plan)
                            : throw new BadInputException("file", "Send one CSV or xlsx file.")
                    ))
                )
            )
            .For(Role.Planner)
            .Produces<IterationStarted>(202)
            .WithSummary("Propose a hand-made schedule from CSV or xlsx. Takes `basedOn` and `reason`.");
    }

    private static async Task<IResult> ReviseAsync(
        HttpContext context,
        Upload upload,
        PlanCommands plans,
        string id,
        Func<Plan, IterationBegun> revise
    )
    {
        var basedOn = int.TryParse(upload.Field("basedOn"), CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new BadInputException("basedOn", "Give the number of the iteration that you were looking at.");
        var caller = Body.CallerOf(
            context,
            System.Text.Encoding.UTF8.GetBytes(
                string.Join('\n', upload.Fields) + string.Join('\n', upload.Files.Select(file => file.Hash()))
            )
        );
        return (await plans.ReviseAsync(caller, id, basedOn, upload.Field("reason") ?? "", revise)).Send();
    }
}
