using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Planning.Pages;

internal static class RevisePages
{
    public const string Keep = "keep";

    private const string Route = "/plans/{id}/revise";
    private const string View = "Features/Planning/Pages/Revise";

    public static void MapRevise(this RouteGroupBuilder pages)
    {
        pages.MapGet(Route, ShowAsync).For(Role.Planner);
        pages.MapForm(Route, ReviseAsync).For(Role.Planner);
    }

    private static async Task<IResult> ShowAsync(PageRequest page)
    {
        var (_, latest) = await page.OpenPlanAsync();
        foreach (var (name, text) in PlanForm.FieldsOf(latest.Plan))
            page.Suggest(name, text);

        page.Suggest("basedOn", latest.Iteration);
        return page.Show(View, new ReviseModel(latest));
    }

    private static async Task<IResult> ReviseAsync(PageRequest page)
    {
        var basedOn = await RevisePlan.BaseAsync(page.Session, page.PlanId, page.Whole("basedOn") ?? 0);
        var kept = page["step"] == Keep ? basedOn?.Schedule : null;
        if (await RevisionForms.TrySendAsync(page, plan => Revision(PlanForm.Read(page.Form.Fields, plan), kept)) is { } done)
            return done;

        var model = await RevisionForms.RebaseAsync(page);
        if (model.Seen is { } seen)
            TakeTheirChanges(page, seen.Plan, model.Latest.Plan);

        return page.Show(View, model);
    }

    private static IterationBegun Revision(Plan plan, Schedule? kept)
    {
        try
        {
            return kept is null ? new PlanRevised(plan) : new ScheduleProposed(plan, ScheduleRules.Complete(plan, kept));
        }
        catch (BadInputException)
        {
            throw new BadInputException("", "The present tours or squads do not fit this plan. Choose Solve again.");
        }
    }

    /// <summary>
    /// What this person left alone takes the other's value, so that sending the form again undoes nothing.
    /// </summary>
    private static void TakeTheirChanges(PageRequest page, Plan seen, Plan latest)
    {
        var before = PlanForm.FieldsOf(seen);
        var after = PlanForm.FieldsOf(latest);
        var leftAlone = before.Keys.Union(after.Keys).Where(name => page[name] == before.GetValueOrDefault(name, ""));
        foreach (var name in leftAlone.ToList())
            page.Set(name, after.GetValueOrDefault(name, ""));
    }
}
