namespace PatrolPlanning.Service.Tests;

/// <summary>The steps that take an iteration to the street, each of which must be taken.</summary>
internal static class PlanSteps
{
    /// <summary>Sends the next revision, waits for its result, and gives the new iteration's path.</summary>
    public static async Task<string> ReviseAsync(this ApiClient planner, string plan, Plan revised)
    {
        var basedOn = await planner.LatestAsync(plan);
        (
            await planner.PutAsync(
                plan,
                new
                {
                    basedOn,
                    reason = "Revised",
                    plan = revised,
                }
            )
        ).Expect(202);
        return await planner.SettledPathAsync(plan, basedOn + 1);
    }

    public static async Task<string> ProposeAsync(this ApiClient planner, string plan, Schedule schedule)
    {
        var basedOn = await planner.LatestAsync(plan);
        var body = new
        {
            basedOn,
            reason = "By hand",
            schedule.Tours,
            schedule.OnDuty,
        };
        (await planner.PutAsync(plan + "/schedule", body)).Expect(202);
        return await planner.SettledPathAsync(plan, basedOn + 1);
    }

    public static async Task SubmitAsync(this ApiClient planner, string iteration) =>
        (await planner.PostAsync(iteration + "/submit", new { reason = "Ready" })).Expect(200);

    public static async Task<Reply> TryApproveAsync(this ApiClient approver, string iteration, string? waiver = null)
    {
        var digest = (await approver.GetAsync(iteration))["digest"];
        return await approver.PostAsync(
            iteration + "/approve",
            new
            {
                digest,
                reason = "Agreed",
                waiver,
            }
        );
    }

    public static async Task PutInForceAsync(
        this ApiClient approver,
        ApiClient planner,
        string iteration,
        DateOnly from
    )
    {
        await planner.SubmitAsync(iteration);
        (await approver.TryApproveAsync(iteration, waiver: "If need be")).Expect(200);
        (await approver.PostAsync(iteration + "/deploy", new { effectiveFrom = from })).Expect(200);
    }

    private static async Task<int> LatestAsync(this ApiClient client, string plan) =>
        int.Parse((await client.GetAsync(plan))["iteration"]);

    private static async Task<string> SettledPathAsync(this ApiClient client, string plan, int iteration)
    {
        await client.SettledAsync(plan, iteration);
        return $"{plan}/iterations/{iteration}";
    }
}
