using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Calls;

/// <summary>Divides counts by the hours covered, with pooling, smoothing and growth. Both have one entry for each interval of a week.</summary>
internal sealed class RateShape(DemandOptions options, double[] exposure, bool week)
{
    public (double[] Rates, double[] Margins) Rates(double[] counts)
    {
        var (perDay, days) = (exposure.Length / 7, week && !options.WantsOneDay ? 7 : 1);
        (double Rate, double Variance) Estimate(int slot)
        {
            int[] Pool(Func<int, bool> alike) =>
                [.. Enumerable.Range(0, 7).Where(alike).Select(day => (day * perDay) + (slot % perDay))];
            var pool = Pool(day =>
                days == 1 || day == slot / perDay || (options.Pools is { } pools && pools[day] == pools[slot / perDay])
            );
            if (pool.All(each => exposure[each] == 0))
                pool = Pool(_ => true);
            var (calls, hours) = (pool.Sum(each => counts[each]), pool.Sum(each => exposure[each]));

            // With no calls seen, the margin is the rule of three.
            return hours > 0
                ? (calls / hours, (calls > 0 ? calls : 2.34) / (hours * hours))
                : throw new BadInputException(
                    "",
                    $"The calls cover less than a whole day, and nothing at {new ClockTime(slot % perDay)}. Export at least one day, and a week or more if you can."
                );
        }

        var estimates = Enumerable.Range(0, days * perDay).Select(Estimate).ToArray();
        (int Step, double Weight)[] blend = options.Smooth
            ? [(estimates.Length - 1, 0.25), (0, 0.5), (1, 0.25)]
            : [(0, 1)];
        return (
            [
                .. estimates.Select(
                    (_, slot) =>
                        options.Growth
                        * blend.Sum(near => near.Weight * estimates[(slot + near.Step) % estimates.Length].Rate)
                ),
            ],
            [
                .. estimates.Select(
                    (_, slot) =>
                        options.Growth
                        * 1.96
                        * Math.Sqrt(
                            blend.Sum(near =>
                                near.Weight * near.Weight * estimates[(slot + near.Step) % estimates.Length].Variance
                            )
                        )
                ),
            ]
        );
    }
}
