using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>A measure's weight in each state, and the state past which that is linear.</summary>
internal readonly record struct StateWeights(Func<int, double> At, double LinearAbove);

/// <summary>
/// With one service rate the order of service does not change the states, so a response is one more weighted sum.
/// </summary>
internal static class ResponseWeights
{
    public static StateWeights Of(Measure measure, SlotLoad slot, int cars, QueueMeter meter)
    {
        var mix = slot.Mix ?? throw new InvalidOperationException("A response time needs the calls' mix.");
        if (measure.Priority is { } name)
            return OfRank(measure, slot, mix, cars, mix.RankOf(name), meter);

        var parts = mix
            .Priorities.Select((share, rank) => (Share: share, Weights: OfRank(measure, slot, mix, cars, rank, meter)))
            .ToList();
        double WeightAt(int state)
        {
            var sum = 0.0;
            foreach (var part in parts)
                sum += part.Share * part.Weights.At(state);
            return sum;
        }

        return new StateWeights(WeightAt, parts.Max(part => part.Weights.LinearAbove));
    }

    private static StateWeights OfRank(
        Measure measure,
        SlotLoad slot,
        CallMix mix,
        int cars,
        int rank,
        QueueMeter meter
    )
    {
        if (measure.Kind == MeasureKind.MeanResponse)
        {
            var response = new Response(slot, mix, cars, rank);
            return new StateWeights(
                state => mix.Travel.Minutes + (state < cars ? 0 : response.MeanWaitMinutes(state - cars)),
                cars + response.LinearFrom
            );
        }

        var withNoWait = mix.Travel.ShareWithin(measure.WithinMinutes);
        double[]? byExcess = null;
        double[] Table() =>
            byExcess ??= mix.InTimeByExcess(new InTimeQuestion(slot, cars, rank, measure.WithinMinutes), meter);

        // With cars far beyond any state, as when a search asks what unlimited cars would do, the table is never
        // needed.
        var jumps = ((cars * slot.ServiceRate) + slot.CallRate) * measure.WithinMinutes / 60;
        return new StateWeights(
            state => state < cars ? withNoWait : Table()[Math.Min(state - cars, Table().Length - 1)],
            cars + jumps + (10 * Math.Sqrt(jumps)) + 40
        );
    }
}
