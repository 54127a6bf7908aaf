using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>The best roster found, a goal that it meets, its worst slot, and a delay probability that no roster gets below.</summary>
internal sealed record BestService(Roster Roster, Goal Goal, double Delay, double Bound, bool Closed, int Rounds);

/// <summary>Lowers the worst slot's delay probability by searching on the target: halving at first, then asking for anything better.</summary>
internal sealed class BestServiceSearch(
    Problem problem,
    bool steadyState,
    Effort effort,
    Action<double, double>? progress = null
)
{
    /// <summary>The answer is proved to be within this of the lowest possible.</summary>
    public const double Precision = 1e-6;

    /// <summary>A schedule that keeps more callers than this waiting counts as none.</summary>
    public const double LoosestTarget = 0.999;

    private SlotNeeds Needs => problem.Goal.Model.Needs;

    public static Goal GoalFor(Goal looser, double delay, bool steadyState, Effort effort) =>
        steadyState
            ? new Goal(looser.Model, looser.Model.Needs.ErlangFor([new Target(Measure.Delay, delay)]), [], effort)
            : looser.WithDelay(delay, effort);

    /// <summary>Improves on a roster that meets the problem's goal.</summary>
    public BestService Run(Roster roster)
    {
        var (goal, bound, tried, rounds) = (problem.Goal, 0.0, 0.0, 0);
        var delay = WorstDelay(roster = Shuffled(goal, roster));
        while (delay - Precision > bound && !effort.IsOver)
        {
            progress?.Invoke(bound, delay);
            var last = delay - tried < Math.Max(0.04 * delay, 4 * Precision);
            var target = last ? delay - Precision : (tried + delay) / 2;
            var stricter = GoalFor(goal, target, steadyState, effort);

            // A hard question in the middle of the range must not use up the effort that easier ones could turn into gains.
            var found = new CheapestSearch(
                problem with
                {
                    Goal = stricter,
                    AnyWillDo = true,
                },
                last ? effort : effort.Part(effort.Left / 4)
            ).Run();
            rounds += found.Rounds;
            if (found.Roster is { } better)
            {
                (goal, roster) = (stricter, Shuffled(stricter, better));
                delay = WorstDelay(roster);
            }
            else
            {
                (tried, bound) = (target, found.Closed ? target : bound);
            }
        }

        return new BestService(roster, goal, delay, bound, delay - Precision <= bound, rounds);
    }

    private Roster Shuffled(Goal goal, Roster roster) =>
        steadyState ? roster : MealShuffle.Improve(goal, roster, missesOnly: false, effort.Part(0.03));

    private double WorstDelay(Roster roster)
    {
        var cycle = steadyState ? null : problem.Goal.Model.Cycle(roster.OnDuty, effort);
        double Delay(int slot) =>
            steadyState
                ? ErlangC.DelayProbability(Needs.Loads[slot].Load, roster.OnDuty[slot])
                : cycle?[slot].Values[0] ?? 1;
        return Enumerable
            .Range(0, Needs.Cycle.Slots)
            .Where(slot => Needs.Applies(Measure.Delay, slot))
            .Select(Delay)
            .DefaultIfEmpty()
            .Max();
    }
}
