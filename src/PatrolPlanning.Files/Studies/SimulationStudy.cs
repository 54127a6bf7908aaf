using PatrolPlanning.Engine.Simulation;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Studies;

/// <summary>The simulator's options by name, and its result as a study's table.</summary>
internal static class SimulationStudy
{
    public const string Name = "simulate";
    public const string Question = "Does the model hold when its assumptions are lifted?";

    public static Setting[] Options { get; } =
    [
        new("seed", "N", "The same seed gives the same run. Default: 1."),
        new("margin", "SHARE", "Run until every slot's 95% margin of delay is under this. Default: 0.01."),
        new("priorities", "SHARES", "The share of calls in each priority, most urgent first, such as 0.2,0.5,0.3."),
        new("cars-per-call", "SHARES", "The share of calls that need 1, 2, 3 … cars, such as 0.7,0.25,0.05."),
        new("lognormal", "RATIO", "Lognormal service times, with this standard deviation over their mean."),
        new("finish-calls", null, "Cars finish their call before a meal or the end of their tour."),
        new(
            "travel-minutes",
            "MINUTES",
            "Travel added to each car's time on a call, if the service time leaves it out."
        ),
    ];

    public static SimulationOptions Read(IEnumerable<(string Name, string Value)> values)
    {
        var given = new Settings(Options, values);
        double[] Shares(string name)
        {
            double[] shares = [.. given.List(name).Select(text => given.NumberOf(text, name, 0, 1)).DefaultIfEmpty(1)];
            given.Faults.Require(
                shares.Length <= 20 && Math.Abs(shares.Sum() - 1) < 0.011,
                "--" + name,
                "Give up to 20 shares that add up to 1, such as 0.3,0.7."
            );
            return [.. shares.Select(share => share / shares.Sum())];
        }

        var options = new SimulationOptions
        {
            Seed = given.Whole("seed", int.MinValue, int.MaxValue) ?? 1,
            Margin = given.Number("margin", 0.0002, 0.5) ?? 0.01,
            Priorities = Shares("priorities"),
            CarsPerCall = Shares("cars-per-call"),
            LognormalSpread = given.Number("lognormal", 0.01, 5),
            FinishCalls = given.Flag("finish-calls"),
            TravelMinutes = given.Number("travel-minutes", 0, 240) ?? 0,
        };
        given.Faults.ThrowIfAny();
        return options;
    }

    public static Study Table(SimulationResult result)
    {
        static StudyRow Row(string group, int? onDuty, double? model, SimulatedService seen) =>
            new(
                new
                {
                    Group = group,
                    OnDuty = onDuty,
                    seen.Calls,
                    AnalyticDelayProbability = model,
                    seen.DelayProbability,
                    seen.DelayProbabilityMargin,
                    seen.MeanWaitMinutes,
                    seen.Wait90Minutes,
                }
            );
        return Study.Of(
            result.Finding(),
            [
                new("group", "Slot or group"),
                new("onDuty", "On duty"),
                new("calls", "Calls", "#,0"),
                new("analyticDelayProbability", "Model", "0.0%"),
                new("delayProbability", "Delayed", "0.0%"),
                new("delayProbabilityMargin", "±", "0.0%"),
                new("meanWaitMinutes", "Mean wait, min", "0.00"),
                new("wait90Minutes", "9 in 10 within, min", "0.0"),
            ],
            [
                .. result.Slots.Select(slot =>
                    Row($"{slot.Day} {slot.Start}".Trim(), slot.OnDuty, slot.AnalyticDelayProbability, slot)
                ),
                .. result
                    .Priorities.Where(_ => result.Priorities.Count > 1)
                    .Select(priority => Row("priority " + priority.Priority, null, null, priority)),
                Row("all calls", null, result.AnalyticDelayProbability, result.Overall),
            ],
            "delayProbability"
        );
    }
}
