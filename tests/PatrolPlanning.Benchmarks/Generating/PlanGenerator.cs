namespace PatrolPlanning.Benchmarks;

/// <summary>
/// Plans as planners write them, each with a few wishes, and the same for the same seed. It never asks the solver, so
/// the plans are not chosen for being easy.
/// </summary>
internal static class PlanGenerator
{
    public static Plan Generate(int seed)
    {
        var dice = new Dice(seed);
        var plan = Draw(dice);

        // Rarely, any start in fine slots over a long cycle allows more pairs of tour and meal than a plan may.
        while (!PlanRules.IsValid(plan))
            plan = Draw(dice);
        return plan with { Name = $"Seed {seed}" };
    }

    private static Plan Draw(Dice dice)
    {
        var pattern = dice.Chance(0.2) ? GeneratedSquads.DrawPattern(dice) : null;
        var slotMinutes = pattern is null
            ? dice.Weighted((58, 60), (27, 30), (15, 15))
            : dice.Weighted((80, 60), (15, 30), (5, 15));
        var contract = pattern is null
            ? ContractOfCars(dice, slotMinutes)
            : ContractOfSquads(dice, slotMinutes, pattern);
        var plan = WithService(dice, contract) with { SlotMinutes = slotMinutes };
        return pattern is null
            ? WithWishes(dice, plan, contract)
            : GeneratedSquads.Staff(dice, plan, contract, pattern);
    }

    private static Contract ContractOfCars(Dice dice, int slotMinutes)
    {
        var hours = dice.Weighted((42, 8), (5, 9), (28, 10), (25, 12));
        var contract = Contract.Draw(dice, hours, slotMinutes, anyStart: dice.Chance(0.42));
        int[] otherLengths = [.. new[] { 6, 8, 10, 12 }.Where(other => other != hours)];
        var other = dice.OneOf(otherLengths);
        if (dice.Chance(0.22))
            contract = contract.WithAnotherLength(dice, other);
        else if (dice.Chance(0.08))
            contract = contract.WithAnotherLength(dice, other, [Weekday.Thu, Weekday.Fri, Weekday.Sat]);
        if (dice.Chance(0.25))
            contract = contract.WithFewCoverCars(dice);
        return dice.Chance(0.1) ? contract.WithEarlyCars() : contract;
    }

    private static Contract ContractOfSquads(Dice dice, int slotMinutes, Pattern pattern)
    {
        var hours = (int)pattern.Hours;
        var contract = Contract.Draw(dice, hours, slotMinutes, anyStart: pattern.HasOwnStart && dice.Chance(0.25));
        return hours == 12 && dice.Chance(0.2) ? contract.WithAnotherLength(dice, hours: 10) : contract;
    }

    private static Plan WithService(Dice dice, Contract contract)
    {
        var constraints = new Constraints { Tours = contract.Tours };
        if (dice.Chance(0.03))
        {
            var minimums = GeneratedRequirements.MinimumsAlone(dice);
            return new Plan
            {
                Demand = Demand.None,
                Requirements = minimums,
                Constraints = constraints,
            };
        }

        var isWeek = contract.Tours.Any(tour => tour.Days is not null) || dice.Chance(0.65);
        var demand = GeneratedCalls.Draw(dice, days: isWeek ? 7 : 1);
        if (dice.Chance(0.15))
            demand = GeneratedCalls.WithPrioritiesAndTravel(dice, demand);
        var objective = dice.Chance(0.13) ? Objective.BestService : Objective.FewestCarHours;
        return new Plan
        {
            Objective = objective,
            Demand = demand,
            Requirements = GeneratedRequirements.Draw(dice, demand, objective),
            Constraints = constraints,
        };
    }

    private static Plan WithWishes(Dice dice, Plan plan, Contract contract)
    {
        var tours = contract.Tours;
        var starts = tours.SelectMany(tour => tour.StartTimes(plan.SlotMinutes)).Distinct().Count();
        var forcedStarts = tours.Where(tour => tour.MinCars is not null).Sum(tour => tour.Starts?.Count ?? 0);
        var fewStarts = contract.Watches.Count + forcedStarts + dice.Whole(1, 3);
        var mayAskForTeams = tours.All(tour => tour.MaxCars is null);
        var wishes = plan.Constraints with
        {
            MaxStartTimes = fewStarts < starts && dice.Chance(0.55) ? fewStarts : null,
            SameEveryDay = plan.CallCycle.IsWeek && dice.Chance(0.2),
            MinCarsPerTour = mayAskForTeams && dice.Chance(0.15) ? dice.OneOf(2, 2, 3) : 1,
        };
        plan = plan with { Constraints = wishes };
        return plan with { Constraints = WithLimits(dice, plan, contract) };
    }

    private static Constraints WithLimits(Dice dice, Plan plan, Contract contract)
    {
        var ample = RoughRoster.OnTarget(plan, contract, spare: 1);
        var hasBreaks = contract.Tours[0].AllBreaks.Length > 0;
        var limits = plan.Constraints with
        {
            MaxCarsAtOnce = dice.Chance(0.1) ? ample.MostAtOnce : null,
            MaxCarsOnBreak = hasBreaks && dice.Chance(0.12) ? ample.MostOnBreak : null,
            MaxCars = dice.Chance(0.06) ? ample.Cars : null,
        };
        if (plan.Objective != Objective.BestService)
            return limits;

        var enough = RoughRoster.OnTarget(plan, contract, spare: 0).Cars;
        var fewest = RoughRoster.Thinnest(plan, contract).Cars;
        return limits with { MaxCars = Math.Max(fewest, (int)(enough * dice.Between(0.65, 0.95))) };
    }
}
