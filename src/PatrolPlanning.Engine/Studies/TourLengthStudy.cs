using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>Other tour lengths and mixes of them, in any hour, with as many start times as the plan has.</summary>
internal static class TourLengthStudy
{
    private static readonly double[] UsualLengths = [8, 10, 12];
    private static readonly StudyColumn[] Columns =
    [
        new("hours", "Tour hours"),
        .. StudyColumns.Costs,
        StudyColumns.Starts,
    ];

    public static Study Run(StudyRequest request)
    {
        var plan = request.Plan.Unlimited();
        Plan WithMix(double[] mix) =>
            plan.WithTours(mix.Select(hours => RuleFor(hours, plan))).WithStarts(plan.AnyHour(), plan.StartCount());
        double[] lengths = [.. request.ValuesOr(UsualLengths).Distinct().Order()];
        var trials = request.Solve(Mixes(lengths).Select(WithMix));
        return Study.Of(Finding(trials), Columns, trials.Select(Row), StudyColumns.CarHours.Key);
    }

    /// <summary>Each length alone, each pair, and all together.</summary>
    private static IEnumerable<double[]> Mixes(double[] lengths)
    {
        foreach (var length in lengths)
            yield return [length];
        for (var longer = 1; longer < lengths.Length; longer++)
        {
            for (var shorter = 0; shorter < longer; shorter++)
                yield return [lengths[shorter], lengths[longer]];
        }

        if (lengths.Length > 2)
            yield return lengths;
    }

    /// <summary>A new length copies the plan's first rule, with the meal window moved as far as the middle.</summary>
    private static TourRule RuleFor(double hours, Plan plan)
    {
        if (plan.Constraints.Tours.FirstOrDefault(rule => rule.Hours == hours) is { } own)
            return own;
        var model = plan.Constraints.Tours[0];
        if (model.Meal is not { TourHours: { } window } meal)
            return model with { Hours = hours };

        var shift = (int)((hours - model.Hours) / 2);
        var lastHour = (int)Math.Ceiling(hours);
        var moved = window.Select(hour => Math.Clamp(hour + shift, 1, lastHour)).Distinct();
        return model with { Hours = hours, Meal = meal with { TourHours = [.. moved] } };
    }

    private static string Finding(Trial[] trials)
    {
        var shortest = trials[0];
        var best = trials.MinBy(trial => trial.Cost) ?? shortest;
        var against = best == shortest ? "" : $", against {shortest.CostInWords} for {Lengths(shortest)} hours";
        return $"Tours of {Lengths(best)} hours cost least, at {best.CostInWords}{against}.";
    }

    private static string Lengths(Trial trial) =>
        string.Join('+', trial.Plan.Constraints.Tours.Select(rule => Words.Number(rule.Hours)));

    private static StudyRow Row(Trial trial) =>
        trial.Row(
            new
            {
                Hours = Lengths(trial),
                trial.Result?.Cars,
                trial.Result?.CarHours,
                trial.Result?.Optimal,
                trial.Starts,
            }
        );
}
