namespace PatrolPlanning.Tests.Support;

/// <summary>Plans within the stated limits that keep a core busy for many minutes.</summary>
internal static class SlowWork
{
    private const int HoursInWeek = 168;

    /// <summary>
    /// 50,000 calls an hour, which keep 8,333 cars busy, and a goal for responses that may take a day.
    /// </summary>
    public static Plan HugeWeek { get; } = WithHugeCalls(Examples.Plan("week-four-tours-average"));

    /// <summary>Loads <see cref="HugeWeek"/> to 99%.</summary>
    public static int[] BarelyEnoughCars { get; } = [.. Enumerable.Repeat(8_418, HoursInWeek)];

    /// <summary>A schedule for it is soon found, and not soon proved.</summary>
    public static Plan HardWeek()
    {
        var plan = Examples.Plan("week-any-start-average");
        return plan with { Constraints = plan.Constraints with { MinCarsPerTour = 3 } };
    }

    /// <summary>Opens the huge week, stops its solve, and proposes the hand-made schedule as iteration 2.</summary>
    public static async Task<string> ProposeHugeWeekAsync(this ApiClient planner)
    {
        var id = (await planner.PostAsync("/api/plans", HugeWeek)).Expect(201)["id"];
        (await planner.PostAsync($"/api/plans/{id}/iterations/1/stop", new { reason = "By hand instead" })).Expect(202);
        var proposal = new
        {
            basedOn = 1,
            reason = "Barely enough",
            onDuty = BarelyEnoughCars,
        };
        (await planner.PutAsync($"/api/plans/{id}/schedule", proposal)).Expect(202);
        return id;
    }

    private static Plan WithHugeCalls(Plan plan)
    {
        var withinADay = new ResponseTarget
        {
            Priority = "2",
            Minutes = 1440,
            Share = 0.9,
        };
        var demand = new Demand
        {
            CallsPerHour = [.. Enumerable.Repeat(50_000.0, HoursInWeek)],
            ServiceMinutes = [10],
            Priorities = [new("1", 0.5), new("2", 0.5)],
        };
        return plan with { Demand = demand, Requirements = plan.Requirements with { ResponseTimes = [withinADay] } };
    }
}
