using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Files.Studies;

namespace PatrolPlanning.Engine.Tests;

public class StudyTests
{
    private static readonly Plan Standard = Examples.Plan("day-standard");

    [Fact]
    public void Extra_starts_give_the_optima_of_Table_2() =>
        Assert.Equal(
            [26, 29, 27, 27, 26, 28, 26, 26, 25, 28, 26, 26, 25, 28, 26, 26, 25, 28, 26, 26, 25, 29, 26, 26],
            Column(
                Run(
                    "extra-start",
                    Standard,
                    "starts=18:00,19:00,20:00,21:00,22:00",
                    "meals=1-8",
                    "meals=3-6",
                    "meals=2-7",
                    "meals=1,3-6,8"
                ),
                "cars"
            )
        );

    [Fact]
    public void Service_levels_give_both_curves_of_Figure_8()
    {
        Assert.Equal([39, 33, 29, 26, 25, 21], Column(Run("service-level", Standard), "cars"));
        Assert.Equal(
            [33, 29, 25, 22, 22, 19],
            Column(
                Run("service-level", Standard with { Constraints = Examples.Plan("week-four-tours").Constraints }),
                "cars"
            )
        );
    }

    [Fact]
    public void Weekdays_give_Table_4_and_the_weeks_known_optimum()
    {
        var study = Run("weekdays", Examples.Plan("week-four-tours"));
        Assert.Equal(
            (151, 159, "21 21 21 21 21 23 23"),
            (Column(study, "cars")[2], Column(study, "cars")[3], $"{study.Rows[2]["days"]}")
        );
    }

    [Fact]
    public void Patrol_time_gives_the_reports_example() =>
        Assert.Equal(
            "6 cars leave 13 hours for patrol, and doubling them takes 1.86 more cars, or 31%.",
            Run("patrol-time", Standard, "cars=6", "work-hours=7", "call-hours=29").Finding
        );

    [Fact]
    public void The_other_studies_agree_with_known_optima()
    {
        var five = Examples.Plan("day-five-tours-mid-meals-average");
        Assert.Equal([24, 24], Column(Run("start-count", Examples.Plan("day-any-start"), "counts=4"), "cars"));
        Assert.Equal(192, Column(Run("tour-length", Examples.Plan("day-best-four-starts"), "hours=8"), "carHours")[0]);
        Assert.Equal(0.16496, Column(Run("next-car", five), "worstDelayProbability")[0], 5e-6);
        Assert.Equal(87, Column(Run("officers", five, "officers-per-car=2", "duty-hours=1750"), "officers")[^1]);
        var worst = Column(Run("sensitivity", five), "worstDelayProbability");
        Assert.True(worst[0] <= 0.1 && worst[1..].All(delay => delay > 0.1) && worst[3] > Math.Max(worst[1], worst[2]));
        Assert.Equal(
            28,
            Planner.Evaluate(five, Run("patrol-time", five, "increases=0.1").Adoptions[1]?.Schedule ?? new()).Cars
        );
    }

    [Fact]
    public void Alternatives_cost_the_same_keep_the_target_and_differ()
    {
        var plan = Examples
            .Plan("day-any-start")
            .Needing(needs => needs with { Basis = Basis.SlotAverage })
            .Within(limits => limits with { Tours = [limits.Tours[0] with { Meal = new(60, [3, 4, 5, 6]) }] });
        var study = Run("alternatives", plan, "count=3");
        var results = study.Adoptions.Select(adoption => Planner.Evaluate(plan, adoption?.Schedule ?? new())).ToList();
        Assert.Equal(
            (3, 1),
            (
                study.Rows.DistinctBy(row => $"{row["tours"]}").Count(),
                results.DistinctBy(result => result.CarHours).Count()
            )
        );
        Assert.All(results, result => Assert.True(result.MeetsTarget && result.Violations.Count == 0));
    }

    [Fact]
    public void A_citys_cars_go_where_the_calls_are()
    {
        var study = PrecinctStudy.Run(
            new StudyRequest(Standard) { Others = [Standard.Calls((rate, _) => 2 * rate), Standard], Cars = 100 }
        );
        var cars = Column(study, "cars");
        Assert.True(
            cars.Sum() == 100 && cars[1] > 1.4 * cars[0] && Math.Abs(cars[0] - cars[2]) <= 1,
            string.Join(' ', cars)
        );
        Assert.True(Column(study, "ownCars").Sum() <= Column(study, "commonCars").Sum());
    }

    private static Study Run(string name, Plan plan, params string[] options) =>
        StudyKind.Named(name).Run(StudyKind.Named(name).Request(plan, Settings.Parse(options)));

    private static double[] Column(Study study, string key) =>
        [.. study.Rows.Select(row => (double?)row[key] ?? double.NaN)];
}
