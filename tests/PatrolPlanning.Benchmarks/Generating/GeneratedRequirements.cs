namespace PatrolPlanning.Benchmarks;

/// <summary>The service that a department asks for: mostly one target, and now and then minimum staffing.</summary>
internal static class GeneratedRequirements
{
    private static readonly Weekday[] FridayAndSaturday = [Weekday.Fri, Weekday.Sat];
    private static readonly Weekday[] Weekdays = [Weekday.Mon, Weekday.Tue, Weekday.Wed, Weekday.Thu, Weekday.Fri];

    /// <summary>A demand with priorities is given targets on response times.</summary>
    public static Requirements Draw(Dice dice, Demand demand, Objective objective)
    {
        var asked = new Requirements
        {
            Basis = dice.Weighted((68, Basis.SlotAverage), (16, Basis.EveryMoment), (16, Basis.SteadyState)),
            MinCars = dice.Weighted((25, 1), (60, 2), (15, 3)),
        };
        asked = demand.Priorities is null ? WithTarget(dice, asked) : WithResponseTimes(dice, asked, demand);
        if (dice.Chance(0.15))
            asked = WithTarget(dice, asked);
        if (dice.Chance(0.15))
            asked = asked with { Minimums = [Minimum(dice, demand)] };
        if (objective != Objective.BestService)
            return dice.Chance(0.07) ? asked with { Overrides = [SmallHours(demand)] } : asked;

        return asked with
        {
            BestServiceFor = asked.ResponseTimes?[0].Priority,
        };
    }

    /// <summary>For a department with no call data.</summary>
    public static Requirements MinimumsAlone(Dice dice)
    {
        var atNight = dice.Whole(2, 8);
        var byDay = new MinimumStaffing(new(dice.Whole(7, 9)), new(dice.Whole(21, 23)), atNight + dice.Whole(1, 3));
        var weekend = new MinimumStaffing(new(20), new(3), atNight + dice.Whole(2, 5)) { Days = FridayAndSaturday };
        return new Requirements { MinCars = atNight, Minimums = [byDay, weekend] };
    }

    private static Requirements WithTarget(Dice dice, Requirements asked) =>
        dice.Weighted(
            (50, asked with { MaxDelayProbability = dice.OneOf(0.05, 0.1, 0.1, 0.15, 0.2) }),
            (18, asked with { AnswerWithin = new(dice.OneOf(2, 5, 10, 15, 30), dice.OneOf(0.8, 0.9, 0.95)) }),
            (10, asked with { MaxBusyShare = dice.OneOf(0.4, 0.5, 0.6, 0.7) }),
            (9, asked with { MinFreeCars = dice.OneOf(1, 1.5, 2, 3) }),
            (7, asked with { MaxQueueProbability = dice.OneOf(0.02, 0.05, 0.1) }),
            (6, asked with { MaxMeanQueue = dice.OneOf(0.1, 0.25, 0.5) })
        );

    private static Requirements WithResponseTimes(Dice dice, Requirements asked, Demand demand)
    {
        // Twice the mean covers 92% of the widest travel that is drawn, so these shares can be reached.
        var travel = demand.Travel?.Minutes ?? 0;
        var urgent = new ResponseTarget
        {
            Priority = "1",
            Minutes = (2 * travel) + dice.Whole(2, 5),
            Share = dice.OneOf(0.8, 0.85, 0.9),
        };
        var lowest = $"{demand.Priorities?.Count}";
        var routine = dice.OneOf(
            new ResponseTarget { Priority = lowest, MeanMinutes = dice.OneOf(15, 20, 30) },
            new ResponseTarget
            {
                Priority = lowest,
                Minutes = dice.OneOf(30, 45, 60),
                Share = 0.9,
            }
        );
        return asked with { ResponseTimes = dice.OneOf<ResponseTarget[]>([urgent], [urgent, routine], [routine]) };
    }

    private static MinimumStaffing Minimum(Dice dice, Demand demand)
    {
        var cars = (int)Math.Ceiling(MeanLoad(demand) * dice.Between(1.3, 1.8)) + dice.Whole(2, 4);
        var isWeek = demand.Days > 1;
        return dice.OneOf(
            new MinimumStaffing(new(22), new(3), cars) { Days = isWeek ? FridayAndSaturday : null, Reason = "Bars" },
            new MinimumStaffing(new(7), new(9), cars) { Days = isWeek ? Weekdays : null, Reason = "Schools" }
        );
    }

    private static RequirementOverride SmallHours(Demand demand) =>
        new(new(4), new(6), (int)Math.Ceiling(MeanLoad(demand)) + 1, "The next precinct helps out");

    private static double MeanLoad(Demand demand) =>
        demand.CallsPerHour.Average() * demand.MeanCarsPerCall * demand.MeanServiceMinutes / 60;
}
