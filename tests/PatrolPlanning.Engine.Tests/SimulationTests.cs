using PatrolPlanning.Engine.Simulation;

namespace PatrolPlanning.Engine.Tests;

public class SimulationTests
{
    [Theory]
    [InlineData("schedule-report-29-cars")]
    [InlineData("schedule-report-24-cars")]
    [InlineData("schedule-in-use-1972")]
    public void Margins_cover_the_analytic_value_about_95_times_in_100(string name)
    {
        var plan = Examples.Plan("day-standard");
        var slots = Enumerable
            .Range(1, 40)
            .SelectMany(seed =>
                new Simulator(plan, ScheduleFile.Read(Examples.Bytes(name), plan), new() { Seed = seed }).Run().Slots
            )
            .ToList();
        Assert.All(slots, slot => Assert.True(slot.DelayProbabilityMargin < 0.01));
        Assert.InRange(
            slots.Average(slot =>
                Math.Abs(slot.DelayProbability - slot.AnalyticDelayProbability ?? 1) <= slot.DelayProbabilityMargin
                    ? 1.0
                    : 0
            ),
            0.925,
            0.975
        );
    }

    /// <summary>Load 5 on 7 cars delays 0.3241 (Figure 7). Cobham: W(k) = 0.3241 / (nμ(1 − σ(k−1))(1 − σ(k))).</summary>
    [Fact]
    public void Waits_by_priority_match_Cobhams_formula()
    {
        var result = Steady(10, 7, new() { Priorities = [0.2, 0.5, 0.3], Margin = 0.002 });
        double[] share = [0, 0.2, 0.7, 1];
        for (var k = 1; k <= 3; k++)
            Assert.Equal(
                1,
                result.Priorities[k - 1].MeanWaitMinutes
                    / (60 * 0.3241 / (14 * (1 - (share[k - 1] * 5 / 7)) * (1 - (share[k] * 5 / 7)))),
                0.015
            );
    }

    [Fact]
    public void The_ninetieth_percentile_matches_the_queues_exponential_tail() =>
        Assert.Equal(15 * Math.Log(3.241), Steady(10, 7, new() { Margin = 0.003 }).Overall.Wait90Minutes, 0.3);

    /// <summary>Pollaczek and Khinchine: one car's mean wait is λE[S²] / 2(1 − ρ), here at one call an hour.</summary>
    [Fact]
    public void Other_service_times_match_the_one_car_formula()
    {
        double Wait(SimulationOptions options) => Steady(1, 1, options with { Margin = 0.003 }).Overall.MeanWaitMinutes;
        Assert.Equal(18.75, Wait(new() { LognormalSpread = 0.5 }), 0.3);
        Assert.Equal(21.67, Wait(new() { ObservedMinutes = [10, 50] }), 0.3);
        Assert.Equal(15, Wait(new() { ObservedMinutes = [20], TravelMinutes = 10 }), 0.3);
        Assert.Equal(0.75, Steady(1, 1, new() { CarsPerCall = [0.5, 0.5] }).Overall.DelayProbability, 0.005);
    }

    /// <summary>Five cars are busy at each of three changes of tour, and each has half an hour left on average.</summary>
    [Fact]
    public void Finishing_calls_costs_the_expected_overtime()
    {
        var tours = new Schedule
        {
            Tours =
            [
                .. new[] { 0, 8, 16 }.Select(hour => new ScheduledTour
                {
                    Start = new(hour),
                    Hours = 8,
                    Cars = 20,
                }),
            ],
        };
        Assert.Equal(
            7.5,
            new Simulator(Sample.Flat(10), tours, new() { FinishCalls = true }).Run().OvertimeHoursPerCycle,
            0.3
        );
        Assert.Throws<NoScheduleException>(() => Steady(10, 6, new() { TravelMinutes = 7 }));
    }

    [Fact]
    public void A_replay_gives_the_waits_worked_out_by_hand()
    {
        var calls = new RecordedCalls(
            [new(1, 60, 0, 1, 0), new(1.25, 30, 0, 1, 0), new(1.5, 15, 1, 1, 0), new(9, 10, 0, 1, 0)],
            ["low", "high"]
        );
        Assert.Equal(
            (0.5, (45 + 60) / 4.0),
            Steady(1, 1, new() { Replay = calls }).Overall is var all
                ? (all.DelayProbability, all.MeanWaitMinutes)
                : default
        );
        Assert.Equal(
            [20, 30],
            Steady(1, 1, new() { Replay = calls, PriorityOrder = ["high"] })
                .Priorities.Select(priority => priority.MeanWaitMinutes)
        );
    }

    private static SimulationResult Steady(double calls, int cars, SimulationOptions options) =>
        new Simulator(Sample.Flat(calls), Sample.OnDuty(Enumerable.Repeat(cars, 24)), options).Run();
}
