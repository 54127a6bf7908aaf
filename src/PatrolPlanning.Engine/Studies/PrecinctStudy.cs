using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>Several precincts: each with its own best start times or all with the same, and a city's cars shared out among them.</summary>
internal static class PrecinctStudy
{
    private const int Halvings = 10;

    public static Study Run(StudyRequest request)
    {
        Plan[] plans = [.. request.Others.Prepend(request.Plan).Select(plan => plan.Unlimited())];
        if (plans.Length < 2)
            throw new BadInputException("PLAN", "This study compares precincts. Name two plans or more.");
        if (plans.DistinctBy(plan => plan.Cycle.Days).Count() > 1)
            throw new BadInputException(
                "PLAN",
                "Some plans cover a day and some a week, so their cars cannot be added up. Give plans of one kind."
            );
        var count = request.Plan.StartCount() ?? 4;
        var own = request.Solve(plans.Select(plan => plan.WithStarts(plan.AnyHour(), count)));

        // The common starts are the best of those that some precinct would choose or already has.
        var candidates = own.Select(trial => trial.Result?.Tours?.Select(tour => tour.Start) ?? [])
            .Concat(plans.Select(plan => plan.ListedStarts()))
            .Select(starts => starts.Distinct().OrderBy(start => start.Minutes).ToArray())
            .Where(starts =>
                starts.Length > 0
                && starts.Length <= count
                && plans.All(plan => starts.All(start => start.Minutes % plan.SlotMinutes == 0))
            )
            .CountBy(starts => string.Join(' ', starts))
            .OrderByDescending(same => same.Value)
            .Take(8)
            .Select(same =>
                same.Key.Split(' ').Select(text => ClockTime.TryParse(text, out var start) ? start : default).ToArray()
            );
        var common = candidates
            .Select(starts => request.Solve(plans.Select(plan => plan.WithStarts(starts, null))))
            .MinBy(trials => trials.Sum(trial => trial.Cost / plans.Length))
            ?? own;

        static int? Total(Trial[] trials) =>
            trials.Any(trial => trial.Result is null) ? null : trials.Sum(trial => trial.Result?.Cars);
        var cars = request.Cars
            ?? Total(request.Solve(plans))
            ?? throw new BadInputException("--cars", "A plan has no schedule as it stands. Give the city's cars.");
        var shares = ShareOut(request, plans, cars);
        return Study.Of(
            $"With their own start times the precincts need {Total(own)} cars, and with common ones ({string.Join(' ', common[0].Plan.ListedStarts())}) {Total(common)}; "
                + $"{Words.Count(cars, "car")} shared out on their present tours hold every precinct's worst slot to {Words.Percent(shares.Max(trial => trial.Result?.WorstDelayProbability ?? 1))}.",
            [
                new("precinct", "Precinct"),
                new("plan", "Plan"),
                new("ownCars", "Cars, own starts"),
                new("ownStarts", "Own starts"),
                new("commonCars", "Cars, common starts"),
                new("cars", "Share of the city's cars"),
                new("worstDelayProbability", "Worst slot", "0.0%"),
            ],
            plans.Select(
                (plan, i) =>
                    new StudyRow(
                        new
                        {
                            plan.Precinct,
                            Plan = plan.Name,
                            OwnCars = own[i].Result?.Cars,
                            OwnStarts = own[i].Starts,
                            CommonCars = common[i].Result?.Cars,
                            Cars = shares[i].Plan.Constraints.MaxCars,
                            shares[i].Result?.WorstDelayProbability,
                        },
                        new Adoption(shares[i].Plan)
                    )
            ),
            "cars",
            labels: 2
        );
    }

    /// <summary>Finds the strictest target that the cars can meet everywhere. Those left over go one by one to the precinct that is worst off.</summary>
    private static Trial[] ShareOut(StudyRequest request, Plan[] plans, int cars)
    {
        int[]? Needed(double delay) =>
            request
                .Solve(
                    plans.Select(plan =>
                        plan with
                        {
                            Requirements = new()
                            {
                                Basis = plan.Requirements.Basis,
                                MaxDelayProbability = delay,
                                MinCars = plan.Requirements.MinCars,
                                Overrides = plan.Requirements.Overrides,
                            },
                        }
                    )
                )
                .Select(trial => trial.Result?.Cars ?? cars + 1)
                .ToArray()
                is var needed
            && needed.Sum(count => (long)count) <= cars
                ? needed
                : null;
        var (strict, loose, shares) = (1e-4, 0.95, (int[]?)null);
        for (var i = 0; i < Halvings; i++)
        {
            var middle = Math.Sqrt(strict * loose);
            if (Needed(middle) is { } needed)
                (loose, shares) = (middle, needed);
            else
                strict = middle;
        }

        var trials = request.Solve(
            plans.Zip(
                shares
                    ?? throw new BadInputException(
                        "--cars",
                        $"{Words.Count(cars, "car")} cannot cover these precincts. Give more."
                    ),
                Trials.WithCars
            )
        );
        for (var left = Math.Min(cars - shares.Sum(), 3 * plans.Length); left > 0; left--)
        {
            var worst = trials.Index().MaxBy(trial => trial.Item.Result?.WorstDelayProbability ?? 1).Index;
            trials[worst] = request.Solve(plans[worst].WithCars(++shares[worst]));
        }

        return trials;
    }
}
