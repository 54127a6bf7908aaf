namespace PatrolPlanning.Benchmarks;

internal sealed record Loosening(string Change, Plan Plan);

/// <summary>A plan with one thing relaxed, in each way that lets every one of its schedules still fit.</summary>
internal static class Loosenings
{
    /// <summary>How much more of a budget, a delay or a queue is allowed.</summary>
    private const double Eased = 1.1;

    /// <summary>One that takes the plan past a limit on its size is left out.</summary>
    public static List<Loosening> Of(Plan plan)
    {
        List<Loosening> all =
        [
            .. OfConstraints(plan),
            .. OfTours(plan),
            .. OfSquads(plan),
            .. OfMinimums(plan),
            .. OfTargets(plan),
        ];
        return all.FindAll(loosening => PlanRules.IsValid(loosening.Plan));
    }

    private static IEnumerable<Loosening> OfConstraints(Plan plan)
    {
        Loosening With(string change, Constraints looser) => new(change, plan with { Constraints = looser });
        var limits = plan.Constraints;
        if (limits.MaxStartTimes is { } starts)
        {
            yield return With("one more start time", limits with { MaxStartTimes = starts + 1 });
            yield return With("no maxStartTimes", limits with { MaxStartTimes = null });
        }

        if (limits.SameEveryDay)
            yield return With("no sameEveryDay", limits with { SameEveryDay = false });
        if (limits.MinCarsPerTour > 1)
            yield return With("lower minCarsPerTour", limits with { MinCarsPerTour = limits.MinCarsPerTour - 1 });
        if (limits.MaxCarsAtOnce is not null)
            yield return With("no maxCarsAtOnce", limits with { MaxCarsAtOnce = null });
        if (limits.MaxCarsOnBreak is not null)
            yield return With("no maxCarsOnBreak", limits with { MaxCarsOnBreak = null });
        if (limits.MaxCars is { } cars)
            yield return With("higher maxCars", limits with { MaxCars = (int)Math.Ceiling(cars * Eased) });
    }

    private static IEnumerable<Loosening> OfTours(Plan plan)
    {
        var tours = plan.Constraints.Tours;
        Loosening With(string change, int index, TourRule looser)
        {
            TourRule[] changed = [.. tours.Select((tour, i) => i == index ? looser : tour)];
            var constraints = plan.Constraints with { Tours = changed };
            return new Loosening($"tours[{index}] {change}", plan with { Constraints = constraints });
        }

        var main = tours[0];
        if (MayStartAnyTime(plan, main))
            yield return With("at any start", 0, main with { Starts = null });
        if (main.Meal is { TourHours: { } hours } meal)
        {
            var earlier = meal with { TourHours = [.. hours.Prepend(Math.Max(1, hours.Min() - 1)).Distinct()] };
            yield return With("with its meal an hour earlier too", 0, main with { Meal = earlier });
        }

        foreach (var (i, tour) in tours.Index())
        {
            if (tour.MaxCars is not null)
                yield return With("with no maxCars", i, tour with { MaxCars = null });
            if (tour.MinCars is not null)
                yield return With("with no minCars", i, tour with { MinCars = null });

            // Under minCars or sameEveryDay, the tour would have to run on its new days.
            if (tour is { Days: not null, MinCars: null } && !plan.Constraints.SameEveryDay)
                yield return With("on every day", i, tour with { Days = null });
        }
    }

    /// <summary>"any" must hold all the starts given, and take none from another entry.</summary>
    private static bool MayStartAnyTime(Plan plan, TourRule tour) =>
        tour is { Starts: { } starts, MinCars: null }
        && starts.All(start => start.Minutes % plan.SlotMinutes == 0)
        && plan.Constraints.Tours.Count(other => other.Minutes == tour.Minutes) == 1;

    private static IEnumerable<Loosening> OfSquads(Plan plan)
    {
        Loosening With(string change, Staffing looser) => new(change, plan with { Staffing = looser });
        if (plan.Staffing is not { Patterns: not null } staffing)
            yield break;

        if (staffing.MaxSquads is { } squads)
            yield return With("one more squad", staffing with { MaxSquads = squads + 1 });
        if (staffing.MinSquadSize is not null)
            yield return With("no minSquadSize", staffing with { MinSquadSize = null });
        if (staffing.EqualSquads)
            yield return With("no equalSquads", staffing with { EqualSquads = false });
        if (staffing.MaxOfficers is { } officers)
            yield return With(
                "higher maxOfficers",
                staffing with
                {
                    MaxOfficers = (int)Math.Ceiling(officers * Eased),
                }
            );
    }

    private static IEnumerable<Loosening> OfMinimums(Plan plan)
    {
        var asked = plan.Requirements;
        if (asked.MinCars > 1)
            yield return new("lower minCars", plan with { Requirements = asked with { MinCars = asked.MinCars - 1 } });

        // With no calls, the minimums' days are what makes the plan a week.
        if (asked.Minimums is not null && plan.HasCalls)
            yield return new("no minimums", plan with { Requirements = asked with { Minimums = null } });
    }

    private static IEnumerable<Loosening> OfTargets(Plan plan)
    {
        if (plan.Objective == Objective.BestService || !plan.HasCalls)
            yield break;

        var asked = plan.Requirements;
        yield return new("easier targets", plan with { Requirements = WithEasierTargets(asked) });
        if (asked.Basis == Basis.EveryMoment)
            yield return new("slotAverage", plan with { Requirements = asked with { Basis = Basis.SlotAverage } });

        // On average, two halves of a slot are a stricter test than the whole.
        if (asked.Basis != Basis.SlotAverage && plan.SlotMinutes > PlanGrid.FinestSlot)
            yield return new("slots half as long", plan with { SlotMinutes = plan.SlotMinutes / 2 });
    }

    private static Requirements WithEasierTargets(Requirements asked) =>
        asked with
        {
            MaxDelayProbability = asked.MaxDelayProbability * Eased,
            MaxQueueProbability = asked.MaxQueueProbability * Eased,
            MaxMeanQueue = asked.MaxMeanQueue * Eased,
            MaxBusyShare = asked.MaxBusyShare * Eased,
            MinFreeCars = asked.MinFreeCars / Eased,
            AnswerWithin = asked.AnswerWithin is { } within ? within with { Minutes = within.Minutes * Eased } : null,
            ResponseTimes = asked.ResponseTimes?.Select(Later).ToList(),
        };

    private static ResponseTarget Later(ResponseTarget target) =>
        target with
        {
            Minutes = target.Minutes * Eased,
            MeanMinutes = target.MeanMinutes * Eased,
        };
}
