using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

internal readonly record struct AtLeast(int Slot, int Cars);

/// <summary>
/// Facts about every schedule that meets a goal. A cut is a list of <see cref="AtLeast"/>, of which one must hold. Each is
/// sound because more cars never make any target worse: if some counts miss, all counts at or below them miss too.
/// </summary>
internal sealed class CutPool(Goal goal)
{
    private const int Unlimited = 1_000_000;
    private const int MostSteps = 40;
    private readonly List<AtLeast[]> cuts = [];
    private bool seeded;

    public IReadOnlyList<AtLeast[]> All => cuts;

    public void Inherit(CutPool looser) => cuts.AddRange(looser.cuts.Where(IsOpen));

    /// <summary>Adds the whole trade-off between each slot and the one before, which would otherwise take many rounds.</summary>
    public void Seed(Effort effort)
    {
        if (seeded)
            return;
        seeded = true;
        var cycle = goal.Model.Needs.Cycle;
        for (var slot = 0; slot < cycle.Slots && !effort.IsOver; slot++)
        {
            var before = cycle.Wrap(slot - 1);
            for (
                int cars = goal.Floors[slot], step = 0;
                goal.IsJudged(slot)
                    && step < MostSteps
                    && goal.WindowMisses(before, [goal.Floors[before], cars], effort);
                step++
            )
            {
                int[] window = [goal.Floors[before], cars];
                Raise(before, window, [0, 1], counts => goal.WindowMisses(before, counts, effort), effort);
                cars = window[1] + 1;
            }
        }
    }

    /// <summary>Adds cuts that rule these counts out, given the slots in which they miss.</summary>
    public void Learn(int[] onDuty, List<int> misses, Effort effort)
    {
        var cycle = goal.Model.Needs.Cycle;
        var found = false;
        foreach (var slot in misses.TakeWhile(_ => !effort.IsOver))
        {
            int[] Window(int length) => [.. cycle.Run(slot - length + 1, length).Select(each => onDuty[each])];
            var length = Monotone.FirstTrue(1, length =>
                length > cycle.Slots || goal.WindowMisses(slot - length + 1, Window(length), effort)
            );
            if (length > cycle.Slots)
                continue;
            found = true;
            var (first, places) = (slot - length + 1, Enumerable.Range(0, length));
            bool StillMisses(int[] counts) => goal.WindowMisses(first, counts, effort);
            Raise(first, Window(length), places, StillMisses, effort);
            Raise(first, Window(length), places.Reverse(), StillMisses, effort);
        }

        // The miss comes from calls carried right round the cycle.
        if (!found)
            Raise(
                0,
                [.. onDuty],
                Enumerable.Range(0, cycle.Slots),
                counts => goal.Misses(counts, effort).Count > 0,
                effort
            );
    }

    /// <summary>Raises each count in turn as far as the miss remains, then adds "one of these slots has more than that".</summary>
    private void Raise(int first, int[] counts, IEnumerable<int> order, Func<int[], bool> stillMisses, Effort effort)
    {
        foreach (var i in order.TakeWhile(_ => !effort.IsOver))
        {
            bool Cures(int cars)
            {
                counts[i] = cars;
                return !stillMisses(counts);
            }

            var now = counts[i];
            if (Cures(now + 1))
                counts[i] = now;
            else if (Cures(Unlimited))
                counts[i] = Monotone.FirstTrue(now + 2, cars => cars >= Unlimited || Cures(cars)) - 1;
        }

        AtLeast[] cut =
        [
            .. counts
                .Select((cars, i) => new AtLeast(goal.Model.Needs.Cycle.Wrap(first + i), cars + 1))
                .Where(term => term.Cars < Unlimited),
        ];
        effort.Spend(1e-7 * cuts.Count);
        if (!IsOpen(cut) || cuts.Exists(known => Implies(known, cut)))
            return;
        cuts.RemoveAll(known => Implies(cut, known));
        cuts.Add(cut);
    }

    private bool IsOpen(AtLeast[] cut) => cut.All(term => term.Cars > goal.Floors[term.Slot]);

    private static bool Implies(AtLeast[] strong, AtLeast[] weak)
    {
        foreach (var term in strong)
        {
            var matched = false;
            foreach (var other in weak)
                matched |= other.Slot == term.Slot && other.Cars <= term.Cars;
            if (!matched)
                return false;
        }

        return true;
    }
}
