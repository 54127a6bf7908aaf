using BenchmarkDotNet.Attributes;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Benchmarks;

/// <summary>The report's week by both methods. Runge-Kutta gets the fewest steps that bring it within 1e-6 of uniformization.</summary>
public class WeekEvaluation
{
    private const int States = 48;
    private readonly Plan plan = Examples.Plan("week-four-tours");
    private SlotNeeds? needs;
    private int steps;

    private SlotNeeds Needs => needs ??= new SlotNeeds(plan);

    [GlobalSetup]
    public void MatchAccuracy()
    {
        var exact = Uniformization();
        for (steps = 16; !RungeKutta().Zip(exact).All(slot => Math.Abs(slot.First - slot.Second) < 1e-6); steps += 4)
        {
            if (steps > 2000)
                throw new InvalidOperationException("The two methods do not agree.");
        }
    }

    [Benchmark(Baseline = true)]
    public double[] RungeKutta() =>
        [
            .. RungeKuttaQueue
                .Solve(plan, Needs.Required, States, steps, 16)
                .Select(
                    (moments, slot) =>
                        RungeKuttaQueue.Average(
                            RungeKuttaQueue.Over(moments, calls => calls >= Needs.Required[slot] ? 1 : 0)
                        )
                ),
        ];

    [Benchmark]
    public double[] Uniformization() =>
        [
            .. (PeriodicQueue.Solve(Needs.Loads, Needs.Required, [])?.Slots ?? []).Select(
                (passage, slot) => Measure.Delay.Of(passage.Average, Needs.Loads[slot], Needs.Required[slot])
            ),
        ];
}

public class Kernel
{
    private double[][] cells = [];

    [Params(64, 1024)]
    public int States { get; set; }

    [GlobalSetup]
    public void Fill() =>
        cells = [.. Enumerable.Range(0, 6).Select(i => Enumerable.Repeat(0.3, i < 2 ? States + 2 : States).ToArray())];

    [Benchmark(Baseline = true)]
    public void Scalar() =>
        BirthDeathKernel.ScalarStep(cells[0], cells[1], 0.3, cells[2], cells[3], cells[4], 0.1, cells[5], 0.1);

    [Benchmark]
    public void Vector() =>
        BirthDeathKernel.Step(cells[0], cells[1], 0.3, cells[2], cells[3], cells[4], 0.1, cells[5], 0.1);
}
