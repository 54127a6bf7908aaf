using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>Says why no schedule exists: a minimal set of constraints in conflict, and the least change to each that ends it.</summary>
internal sealed class Diagnosis(Problem problem, Effort effort)
{
    private static readonly Limit[] All =
    [
        new(
            "maxCars",
            c => c.MaxCars,
            (c, value) => c with { MaxCars = value },
            1,
            (need, has) => $"needs {Words.Count(need, "car")}; maxCars is {has}"
        ),
        new(
            "maxCarsAtOnce",
            c => c.MaxCarsAtOnce,
            (c, value) => c with { MaxCarsAtOnce = value },
            1,
            (need, has) => $"needs {Words.Count(need, "car")} out at once; maxCarsAtOnce is {has}"
        ),
        new(
            "maxStartTimes",
            c => c.MaxStartTimes,
            (c, value) => c with { MaxStartTimes = value },
            1,
            (need, has) => $"needs {Words.Count(need, "start time")}; maxStartTimes is {has}"
        ),
        new(
            "minCarsPerTour",
            c => c.MinCarsPerTour > 1 ? c.MinCarsPerTour : null,
            (c, value) => c with { MinCarsPerTour = value ?? 1 },
            -1,
            (need, has) => $"needs tours of as few as {Words.Count(need, "car")}; minCarsPerTour is {has}"
        ),
        new(
            "sameEveryDay",
            c => c.SameEveryDay ? 1 : null,
            (c, value) => c with { SameEveryDay = value == 1 },
            -1,
            (_, _) => "needs days that differ; sameEveryDay is true"
        ),
    ];

    private bool undecided;

    /// <summary>The slots that need a car and that no allowed tour can serve, if there are any.</summary>
    public static NoSchedule? Uncovered(Problem problem)
    {
        var menu = problem.Menu;
        bool Bare(int slot) =>
            problem.Goal.Floors[slot] > 0 && !menu.Tours.Any(tour => tour.CanWork(menu.OffsetIn(tour, slot)));
        var bare = Enumerable.Range(0, menu.Cycle.Slots).Where(Bare).ToHashSet();
        if (bare.Count == 0)
            return null;
        var day = menu.Cycle with { Days = 1 };
        var daily = menu.Cycle.IsWeek && bare.All(slot => bare.Contains(menu.Cycle.Wrap(slot + day.Slots)));
        var hours = daily ? day.Label(bare.Contains) + " on any day" : menu.Cycle.Label(bare.Contains);
        var eating = bare.Any(slot => menu.Tours.Any(tour => menu.OffsetIn(tour, slot) < tour.Length));
        return new NoSchedule(
            NoScheduleKind.Uncovered,
            $"No allowed tour covers {hours}. {(eating ? "Widen the meal hours so that not every car eats then, add" : "Add")} a start time or a longer tour, or override those hours with 0 cars.",
            ["constraints.tours"],
            []
        );
    }

    public NoSchedule Explain()
    {
        var given = problem.Constraints;
        var conflict = All.Where(limit => limit.Read(given) is not null).ToList();
        var bare = given;
        foreach (var limit in Enumerable.Reverse(conflict).ToArray())
        {
            if (conflict.Count == 1 || Possible(limit.Write(bare, null)) != false)
                continue;
            bare = limit.Write(bare, null);
            conflict.Remove(limit);
        }

        // A cure is stated for the plan as it stands where that is enough, and otherwise for this conflict alone.
        var curable = conflict.Where(limit => bare == given || Possible(limit.Write(given, null)) == true).ToList();
        var cures = (
            curable.Count > 0
                ? curable.Select(limit => CureFor(limit, given))
                : conflict.Select(limit => CureFor(limit, bare))
        ).ToList();
        var message =
            $"No schedule meets the requirements within {Words.List(conflict.Select(limit => limit.Name))}. It {string.Join(". Or it ", cures.Select(cure => cure.Text))}."
            + (curable.Count == 0 ? " Another conflict will remain after that." : "")
            + (undecided ? " The time limit ended this diagnosis early, so a smaller change may do." : "");
        return new NoSchedule(
            NoScheduleKind.Conflict,
            message,
            [.. conflict.Select(limit => "constraints." + limit.Name)],
            cures
        )
        {
            CutShort = undecided,
        };
    }

    private Cure CureFor(Limit limit, Constraints constraints)
    {
        var has = limit.Read(constraints).GetValueOrDefault();
        var loosest = Search(limit.Write(constraints, null)).Roster;
        var enough = limit.Name switch
        {
            "maxCars" => (int?)loosest?.Cars,
            "maxCarsAtOnce" => loosest?.Out.Max(),
            "maxStartTimes" => loosest?.StartTimes,
            "minCarsPerTour" => 1,
            _ => 0,
        };
        if (enough is not { } far)
            return new Cure("constraints." + limit.Name, null, $"needs a looser {limit.Name} than {has}");
        var steps = Monotone.FirstTrue(1, steps =>
            steps >= Math.Abs(far - has) || Possible(limit.Write(constraints, has + (limit.Looser * steps))) == true
        );
        var need = has + (limit.Looser * steps);
        return new Cure("constraints." + limit.Name, need, limit.Say(need, has));
    }

    private bool? Possible(Constraints constraints)
    {
        var found = Search(constraints);
        undecided |= !found.Closed;
        return found.Closed ? found.Roster is not null : null;
    }

    private Found Search(Constraints constraints) =>
        new CheapestSearch(
            problem with
            {
                Constraints = constraints,
                AnyWillDo = true,
            },
            effort.Part(effort.Left / 3)
        ).Run();

    /// <param name="Looser">The direction in which the value asks less.</param>
    private sealed record Limit(
        string Name,
        Func<Constraints, int?> Read,
        Func<Constraints, int?, Constraints> Write,
        int Looser,
        Func<int, int, string> Say
    );
}
