namespace PatrolPlanning.Benchmarks;

/// <summary>Plans that are slow to prove, each in its own way, up to the limits in docs/plan-file.md.</summary>
internal static class StubbornPlans
{
    private static readonly Plan Town = Examples.Plan("week-small-town-average");
    private static readonly Plan Week = Examples.Plan("week-any-start-average");
    private static readonly Plan Day = Examples.Plan("day-five-tours-average");

    public static List<Plan> All()
    {
        var teams = With(Week, AnyStart(8, 10) with { MinCarsPerTour = 3 });
        var everyMoment = Town.Requirements with { Basis = Basis.EveryMoment };
        var town = With(Town, AnyStart(8, 10) with { MaxStartTimes = 5, MinCarsPerTour = 2 });
        var hundredfold = WithCalls(With(Week, AnyStart(8, 10) with { MaxStartTimes = 6 }), factor: 100);
        var tooFewCars = With(teams, teams.Constraints with { MaxStartTimes = 6, MaxCars = 110 });
        var manyLengths = AnyStart(7, 7.5, 8, 8.5, 9, 9.5, 10, 11, 11.5, 12) with { MaxStartTimes = 8 };
        var largestWeek = AtTheMostCalls(With(Week, AnyStart(8, 10) with { MaxStartTimes = 6 }));
        return
        [
            town with
            {
                Name = "A town in half hours, at every moment",
                SlotMinutes = 30,
                Requirements = everyMoment,
            },
            teams with
            {
                Name = "A week with three cars a tour",
            },
            tooFewCars with
            {
                Name = "A week whose constraints conflict",
            },
            tooFewCars with
            {
                Name = "A week of the best service",
                Objective = Objective.BestService,
            },
            WithResponseTimes(teams) with
            {
                Name = "A week with response times",
                SlotMinutes = 30,
            },
            With(Week, manyLengths) with
            {
                Name = "Ten lengths of tour in quarter hours",
                SlotMinutes = 15,
            },
            InSquads(With(Week, AnyStart(12))) with
            {
                Name = "Squads over 182 days",
            },
            hundredfold with
            {
                Name = "100 times the calls, a week",
            },
            AtTheMostCalls(Day) with
            {
                Name = "50,000 calls an hour, a day",
            },
            largestWeek with
            {
                Name = "50,000 calls an hour, a week",
            },
            largestWeek with
            {
                Name = "50,000 calls an hour, a week in quarter hours, at every moment",
                SlotMinutes = 15,
                Requirements = everyMoment,
            },
        ];
    }

    private static Plan With(Plan plan, Constraints constraints) => plan with { Constraints = constraints };

    private static Constraints AnyStart(params double[] lengths)
    {
        var meal = new MealRule(60, TourHours: [3, 4, 5, 6]);
        return new Constraints { Tours = [.. lengths.Select(hours => new TourRule { Hours = hours, Meal = meal })] };
    }

    private static Plan WithCalls(Plan plan, double factor)
    {
        var rates = plan.Demand.CallsPerHour.Select(rate => Math.Min(Limits.CallsPerHour, rate * factor));
        return plan with { Demand = plan.Demand with { CallsPerHour = [.. rates] } };
    }

    /// <summary>The busiest hour has the most calls allowed, and keeps the most cars busy.</summary>
    private static Plan AtTheMostCalls(Plan plan)
    {
        var busy = WithCalls(plan, Limits.CallsPerHour / plan.Demand.CallsPerHour.Max());
        return busy with { Demand = busy.Demand with { ServiceMinutes = [60 * Limits.Load / Limits.CallsPerHour] } };
    }

    private static Plan WithResponseTimes(Plan plan)
    {
        var street = PlanFile.Read(File.ReadAllBytes(Repository.Example("street/day-routine-calls")));
        var demand = street.Demand with { CallsPerHour = plan.Demand.CallsPerHour };
        return plan with { Demand = demand, Requirements = street.Requirements };
    }

    /// <summary>Patterns of 13 and 14 days repeat together after the longest cycle allowed.</summary>
    private static Plan InSquads(Plan plan)
    {
        Pattern[] patterns =
        [
            new()
            {
                Name = "Pitman",
                Hours = 12,
                Days = "XX--XXX--XX---",
                Offsets = [0, 7],
            },
            new()
            {
                Name = "Six in thirteen",
                Hours = 12,
                Days = "XXX---XXX----",
            },
        ];
        var staffing = new Staffing(OfficersPerCar: 1, DutyHoursPerOfficerYear: 0)
        {
            Patterns = patterns,
            MaxSquads = 10,
        };
        return plan with { Objective = Objective.FewestOfficers, Staffing = staffing };
    }
}
