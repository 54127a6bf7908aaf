using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// Moves single meals within their tours to relieve the worst slot first, then the next. That changes neither cost nor
/// any constraint. Each trial follows the queue only until it rejoins the old one, so the result is checked in full at the end.
/// </summary>
internal sealed class MealShuffle
{
    private const double Gain = 1e-6;
    private const double Rejoined = 1e-5;
    private readonly Goal goal;
    private readonly Roster roster;
    private readonly Effort effort;
    private readonly Occupancy[] ends;
    private readonly double[] scores;

    private MealShuffle(Goal goal, Roster roster, SlotService[] cycle, Effort effort)
    {
        (this.goal, this.roster, this.effort) = (goal, roster, effort);
        (ends, scores) = (
            [.. cycle.Select(service => service.End)],
            [.. cycle.Select((service, slot) => Score(slot, service))]
        );
    }

    /// <summary>A copy whose worst slot is no worse.</summary>
    public static Roster Improve(Goal goal, Roster roster, bool missesOnly, Effort effort)
    {
        if (effort.IsOver || goal.Model.Cycle(roster.OnDuty, effort) is not { } cycle)
            return roster.Copy();
        var shuffle = new MealShuffle(goal, roster.Copy(), cycle, effort);
        var worst = shuffle.scores.Max();
        shuffle.Run(missesOnly ? 1 : 1e-4);
        return
            goal.Model.Cycle(shuffle.roster.OnDuty, effort)
                ?.Select((service, slot) => shuffle.Score(slot, service))
                .Max()
            <= worst + 1e-12
            ? shuffle.roster
            : roster.Copy();
    }

    /// <summary>Above 1 for a miss; otherwise the delay probability.</summary>
    private double Score(int slot, SlotService service) =>
        goal.Miss(slot, service) is > 0 and var miss ? 1 + miss
        : goal.Model.Needs.Applies(Measure.Delay, slot) ? service.Values[0]
        : 0;

    private void Run(double goodEnough)
    {
        var running = roster.Running.ToArray();
        for (var moved = true; moved; )
        {
            moved = false;
            foreach (var slot in Enumerable.Range(0, scores.Length).OrderByDescending(slot => scores[slot]).ToArray())
                moved |= scores[slot] > goodEnough && !effort.IsOver && running.Any(tour => Relieves(tour, slot));
        }
    }

    /// <summary>Tries moving a meal out of the slot or the hour before it.</summary>
    private bool Relieves(TourChoice tour, int slot)
    {
        var offset = roster.Menu.OffsetIn(tour, slot);
        var lookBack = 60 / roster.Menu.Cycle.SlotMinutes;
        for (var from = tour.MealOffsets.Length - 1; from >= 0; from--)
        {
            if (
                tour.MealOffsets[from] > offset
                || tour.MealOffsets[from] + tour.MealLength + lookBack <= offset
                || roster.CarsOn(tour, from) == 0
            )
                continue;
            for (var to = 0; to < tour.MealOffsets.Length; to++)
            {
                if (to == from || tour.Eats(to, offset))
                    continue;
                roster.Add(tour, from, -1);
                roster.Add(tour, to, 1);
                var (early, late) = (tour.MealOffsets[Math.Min(from, to)], tour.MealOffsets[Math.Max(from, to)]);
                if (
                    roster
                        .Menu.Cycle.Run(tour.Start + tour.MealOffsets[to], tour.MealLength)
                        .All(each => roster.OnDuty[each] >= goal.Floors[each])
                    && Accepts(tour.Start + early, Math.Max(offset + 1, late + tour.MealLength) - early, slot)
                )
                {
                    return true;
                }

                roster.Add(tour, to, -1);
                roster.Add(tour, from, 1);
            }
        }

        return false;
    }

    /// <summary>Keeps the move if the slot gains and no other is made as bad as it was.</summary>
    private bool Accepts(int first, int changed, int relieved)
    {
        var cycle = roster.Menu.Cycle;
        var (state, bar) = (ends[cycle.Wrap(first - 1)], scores[relieved] - Gain);
        var trial = new List<(int Slot, Occupancy End, double Score)>();
        foreach (var slot in cycle.Run(first, cycle.Slots))
        {
            var service = goal.Model.Pass(state, slot, roster.OnDuty[slot], effort);
            var score = Score(slot, service);
            if (score > bar && (slot == relieved || score > scores[slot]))
                return false;
            trial.Add((slot, state = service.End, score));
            if (trial.Count >= changed && state.DistanceTo(ends[slot]) < Rejoined)
                break;
        }

        foreach (var (slot, end, score) in trial)
            (ends[slot], scores[slot]) = (end, score);
        return true;
    }
}
