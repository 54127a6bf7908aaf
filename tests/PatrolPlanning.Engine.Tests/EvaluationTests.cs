using MathNet.Numerics.Distributions;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Tests;

public class EvaluationTests
{
    private static readonly Plan Standard = Examples.Plan("day-standard");

    /// <summary>The table was computed by matrix exponentials, outside this project's code.</summary>
    [Theory]
    [InlineData("schedule-report-29-cars")]
    [InlineData("schedule-report-24-cars")]
    [InlineData("schedule-in-use-1972")]
    public void The_reports_schedules_match_the_reference_table(string name)
    {
        var rows = File.ReadLines(Repository.PathOf("tests/PatrolPlanning.Engine.Tests/evaluations.csv"))
            .Select(line => line.Split(','))
            .Where(row => row[0] == name)
            .ToList();
        var slots = Planner.Evaluate(Standard, ScheduleFile.Read(Examples.Bytes(name), Standard)).Slots;
        Assert.Equal(24, rows.Count);
        foreach (var (row, slot) in rows.Zip(slots))
        {
            double[] actual =
            [
                slot.OnDuty,
                slot.DelayProbability,
                slot.PeakDelayProbability,
                slot.QueueProbability,
                slot.MeanQueue,
                slot.MeanFreeCars,
            ];
            for (var i = 0; i < actual.Length; i++)
                Assert.Equal(double.Parse(row[i + 2]), actual[i], i == 2 ? 2e-4 : 1e-7);
        }
    }

    [Fact]
    public void The_reports_best_schedule_misses_its_target()
    {
        var plan = Examples.Plan("day-five-tours") with { Staffing = new Staffing(2, 1752) };
        var result = Planner.Evaluate(plan, ScheduleFile.Read(Examples.Bytes("schedule-report-24-cars"), plan));
        Assert.StartsWith("24 cars; misses the 10% target from ", result.Verdict);
        Assert.Contains("(14.0%)", result.Verdict);
        Assert.Equal(
            (false, false, 80, 0),
            (result.MeetsTarget, result.Optimal, result.Officers, result.Violations.Count)
        );
        Assert.Equal(85.6, result.PatrolHours, 1e-9);
    }

    [Fact]
    public void Every_measure_and_the_peak_agree_with_Runge_Kutta()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 6; trial++)
        {
            var plan = Sample.Flat(1).Calls((_, _) => random.Next(8) * random.NextDouble()) with
            {
                SlotMinutes = trial % 2 == 0 ? 60 : 30,
                Requirements = new() { AnswerWithin = new(10, 0.8) },
            };
            plan = plan with
            {
                Demand = plan.Demand with
                {
                    ServiceMinutes = [.. plan.Demand.CallsPerHour.Select(_ => 20.0 + random.Next(40))],
                },
            };
            int[] cars = [.. Enumerable.Range(0, plan.Cycle.Slots).Select(_ => random.Next(8))];
            var (slots, reference) = (
                Planner.Evaluate(plan, Sample.OnDuty(cars)).Slots,
                RungeKuttaQueue.Solve(plan, cars, 80, 400, 3 * cars.Length)
            );
            foreach (var (i, slot) in slots.Index())
            {
                var (n, completions) = (cars[i], cars[i] * 10 / plan.Demand.ServiceMinutes[i * 24 / cars.Length]);
                double Average(Func<int, double> weight) =>
                    RungeKuttaQueue.Average(RungeKuttaQueue.Over(reference[i], weight));
                Assert.Equal(Average(j => j >= n ? 1 : 0), slot.DelayProbability, 1e-7);
                Assert.Equal(Average(j => j > n ? 1 : 0), slot.QueueProbability, 1e-7);
                Assert.Equal(Average(j => Math.Max(0, j - n)), slot.MeanQueue, 1e-7);
                Assert.Equal(Average(j => Math.Max(0, n - j)), slot.MeanFreeCars, 1e-7);
                Assert.Equal(Average(j => j >= n ? 1 : (double)j / n), slot.BusyShare, 1e-7);
                Assert.Equal(
                    Average(j =>
                        j < n ? 1
                        : n == 0 ? 0
                        : 1 - Poisson.CDF(completions, j - n)
                    ),
                    slot.AnsweredWithinShare ?? -1,
                    1e-7
                );
                Assert.InRange(
                    slot.PeakDelayProbability - RungeKuttaQueue.Over(reference[i], j => j >= n ? 1 : 0).Max(),
                    -1e-7,
                    1e-5
                );
            }
        }
    }

    [Fact]
    public void A_peak_inside_a_slot_is_found() =>
        Assert.Equal(Math.Exp(-1), PeakSearch.Highest([0, 1, .. new double[200]], 37.3), 1e-9);

    [Theory]
    [InlineData(13.86, 14, 24)]
    [InlineData(13.9986, 14, 24)]
    [InlineData(0.99, 1, 168)]
    [InlineData(495, 500, 24)]
    [InlineData(5000, 5071, 24)]
    public void A_constant_load_settles_at_Erlang_C_even_near_saturation(double load, int cars, int hours)
    {
        var slot = Planner
            .Evaluate(Sample.Flat(2 * load, hours: hours), Sample.OnDuty(Enumerable.Repeat(cars, hours)))
            .Slots[5];
        var delay = ErlangC.DelayProbability(load, cars);
        Assert.Equal(delay, slot.DelayProbability, 1e-8);
        Assert.Equal(1, slot.MeanQueue / (delay * load / (cars - load)), 1e-7);
    }

    /// <summary>Every call is served in the end, so the cars' busy hours are the calls' hours.</summary>
    [Theory]
    [InlineData(1, 0.99)]
    [InlineData(1, 0.9999)]
    [InlineData(100, 0.99)]
    public void A_varying_cycle_near_saturation_serves_all_its_calls(int scale, double utilisation)
    {
        var plan = Standard.Calls((rate, _) => rate * scale * utilisation * 7 * 48 / 164.8);
        var result = Planner.Evaluate(plan, Sample.OnDuty(Enumerable.Repeat(7 * scale, 24)));
        Assert.Equal(1, result.Slots.Sum(slot => slot.MeanFreeCars) / (168 * scale * (1 - utilisation)), 1e-6);
    }

    [Theory]
    [InlineData(15.9)]
    [InlineData(14.14)]
    [InlineData(14)]
    public void An_overloaded_cycle_has_no_answer(double load) =>
        Assert.Equal(
            NoScheduleKind.Overloaded,
            Assert
                .Throws<NoScheduleException>(() =>
                    Planner.Evaluate(Sample.Flat(2 * load), Sample.OnDuty(Enumerable.Repeat(14, 24)))
                )
                .Reason.Kind
        );

    [Fact]
    public void An_hour_without_cars_delays_everyone_and_carries_over()
    {
        var slots = Planner
            .Evaluate(Sample.Flat(4), Sample.OnDuty(Enumerable.Range(0, 24).Select(hour => hour == 3 ? 0 : 5)))
            .Slots;
        Assert.Equal(1, slots[3].DelayProbability);
        Assert.True(slots[4].DelayProbability > 4 * slots[2].DelayProbability);
    }

    [Fact]
    public void A_Sunday_night_tour_covers_Monday_morning_with_its_meal()
    {
        var tour = new ScheduledTour
        {
            Day = Weekday.Sun,
            Start = new(22),
            Hours = 8,
            Cars = 3,
            Meals = [new(new(1), 2)],
        };
        var slots = Planner.Evaluate(Sample.Flat(0.01, hours: 168), new Schedule { Tours = [tour] }).Slots;
        Assert.Equal([0, 3, 3, 3, 1, 3, 3, 3, 3, 0], slots.Skip(165).Concat(slots.Take(7)).Select(slot => slot.OnDuty));
    }

    [Fact]
    public void Every_broken_constraint_is_listed_by_name()
    {
        var plan = Examples
            .Plan("week-four-tours")
            .Needing(needs => needs with { MinCars = 10, Overrides = [new(new(3), new(4), 30, "Parade")] })
            .Within(limits =>
                limits with
                {
                    MaxStartTimes = 3,
                    SameEveryDay = true,
                    MinCarsPerTour = 2,
                    MaxCars = 100,
                    MaxCarsAtOnce = 9,
                }
            );
        ScheduledTour Tour(int hour, int cars) =>
            new()
            {
                Start = new(hour),
                Hours = 8,
                Cars = cars,
            };
        var result = Planner.Evaluate(
            plan,
            new Schedule { Tours = [Tour(0, 9), Tour(8, 9), Tour(16, 9), Tour(5, 1) with { Day = Weekday.Tue }] }
        );
        Assert.Equal(
            [
                "tours",
                "meal",
                "maxStartTimes",
                "sameEveryDay",
                "minCarsPerTour",
                "maxCars",
                "maxCarsAtOnce",
                "minCars",
                "overrides",
            ],
            result.Violations.Select(broken => broken.Constraint).Distinct()
        );
        var early = Planner.Evaluate(
            Examples.Plan("day-five-tours-mid-meals"),
            ScheduleFile.Read(Examples.Bytes("schedule-report-24-cars"), Standard)
        );
        Assert.Contains(early.Violations, broken =>
            broken.Message == "The meal at 08:00 on the 8-hour tour at 08:00 is outside tour hours 3, 4, 5, 6."
        );
    }

    /// <summary>The proof of optimality rests on this.</summary>
    [Fact]
    public void One_more_car_never_worsens_any_target_in_any_slot()
    {
        var random = new Random(2);
        Measure[] measures = [.. Enum.GetValues<MeasureKind>().Select(kind => new Measure(kind, 7))];
        for (var trial = 0; trial < 150; trial++)
        {
            SlotLoad[] loads =
            [
                .. Enumerable
                    .Range(0, 12)
                    .Select(_ => new SlotLoad(
                        random.Next(9) * random.NextDouble(),
                        1 + (3 * random.NextDouble()),
                        trial % 2 == 0 ? 1 : 0.25
                    )),
            ];
            int[] cars = [.. loads.Select(_ => random.Next(7))],
                more = [.. cars];
            more[random.Next(12)]++;
            if (PeriodicQueue.Solve(loads, cars, measures) is not { } before)
                continue;
            var after = PeriodicQueue.Solve(loads, more, measures);
            Assert.NotNull(after);
            foreach (
                var (slot, (i, measure)) in Enumerable
                    .Range(0, 12)
                    .SelectMany(slot => measures.Index().Select(pair => (slot, pair)))
            )
            {
                Assert.True(
                    measure.Sign
                        * (
                            measure.Of(after.Slots[slot].Average, loads[slot], more[slot])
                            - measure.Of(before.Slots[slot].Average, loads[slot], cars[slot])
                        )
                        < 1e-9
                );
                Assert.True(measure.Sign * (after.Slots[slot].Worst[i] - before.Slots[slot].Worst[i]) < 1e-9);
            }
        }
    }

    [Fact]
    public void The_vector_kernel_gives_the_scalar_kernels_bits()
    {
        var random = new Random(3);
        double[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
        double[] from = Numbers(66),
            stay = Numbers(64),
            death = Numbers(64);
        double[][] vector = [new double[66], new double[64], new double[64]],
            scalar = [new double[66], new double[64], new double[64]];
        BirthDeathKernel.Step(from, vector[0], 0.3, stay, death, vector[1], 0.1, vector[2], 0.2);
        BirthDeathKernel.ScalarStep(from, scalar[0], 0.3, stay, death, scalar[1], 0.1, scalar[2], 0.2);
        Assert.Equal(scalar, vector);
    }
}
