using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Studies;

/// <summary>A study by name, with its question and its options. The command, the API and the pages all read this one list.</summary>
internal sealed record StudyKind(string Name, string Question, Func<StudyRequest, Study> Run, params Setting[] Options)
{
    public static StudyKind[] All { get; } =
    [
        new(
            "extra-start",
            "What does one more start time save?",
            TourStudies.ExtraStart,
            new("starts", "TIMES", "The starts to try, such as 18:00,19:00. Default: every other hour."),
            new("meals", "HOURS", "A meal window in tour hours, such as 2-7 or 1,3-6,8. May repeat.")
        ),
        new(
            "start-count",
            "How few cars do 3, 4, 5 … start times need?",
            TourStudies.StartCount,
            new Setting("counts", "LIST", "Numbers of start times. Default: 3,4,5,6.")
        ),
        new(
            "service-level",
            "What does better service cost?",
            ServiceStudies.ServiceLevel,
            new Setting("targets", "LIST", "Delay probabilities. Default: 0.01,0.05,0.1,0.2,0.3,0.5.")
        ),
        new(
            "tour-length",
            "Would longer tours, or a mix, cost less?",
            TourStudies.TourLength,
            new Setting("hours", "LIST", "Tour lengths. Default: 8,10,12.")
        ),
        new(
            "next-car",
            "Where does one more car help most, and one fewer hurt least?",
            ServiceStudies.NextCar,
            new Setting("sizes", "LIST", "Numbers of cars. Default: two either side of the schedule's.")
        ),
        new(
            "patrol-time",
            "How many cars does more preventive patrol take?",
            ServiceStudies.PatrolTime,
            new("increases", "LIST", "Shares of more patrol. Default: 0.25,0.5,1,2."),
            new("cars", "N", "Cars, in place of the schedule's."),
            new("work-hours", "HOURS", "Hours that each car works."),
            new("call-hours", "HOURS", "Hours that calls take in all.")
        ),
        new(
            "alternatives",
            "Which other schedules cost the same?",
            TourStudies.Alternatives,
            new Setting("count", "N", "How many to look for. Default: 5.")
        ),
        new(
            "weekdays",
            "One schedule for all days, or weekday and weekend, or each day its own?",
            TourStudies.Weekdays
        ),
        new(
            "precincts",
            "Should precincts share start times, and how should a city share its cars?",
            PrecinctStudy.Run,
            new Setting("cars", "N", "The city's car-tours. Default: what the plans need.")
        ),
        new(
            "sensitivity",
            "Does the schedule hold with more calls, longer calls, or a car short?",
            ServiceStudies.Sensitivity,
            new Setting("change", "SHARE", "How much more, and longer. Default: 0.1.")
        ),
        new(
            "officers",
            "How many officers do these cars take?",
            ServiceStudies.Officers,
            new("officers-per-car", "N", "In place of the plan's staffing."),
            new("duty-hours", "HOURS", "Hours that an officer works in a year, after leave.")
        ),
    ];

    public static StudyKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name == name)
        ?? throw new BadInputException(
            "name",
            $"There is no study {Spelling.Quote(name)}. Did you mean {Spelling.Nearest(name, All.Select(kind => kind.Name))}?"
        );

    public StudyRequest Request(Plan plan, IEnumerable<(string Name, string Value)> values)
    {
        var given = new Settings(Options, values);
        IEnumerable<double> Numbers(string name, double least, double most) =>
            given.List(name).Select(text => given.NumberOf(text, name, least, most));
        IEnumerable<double> Wholes(string name, int most) =>
            given.List(name).Select(text => (double)given.WholeOf(text, name, 1, most));
        var (officers, duty) = (given.Number("officers-per-car", 0.1, 20), given.Number("duty-hours", 100, 8760));
        var request = new StudyRequest(plan)
        {
            Starts = [.. given.List("starts").Select(text => Start(text, plan, given.Faults)).Distinct()],
            Meals = [.. given.All("meals").Distinct().Select(text => (text, MealHours(text, plan, given)))],
            Values =
            [
                .. Wholes("counts", 24),
                .. Numbers("targets", Limits.SmallestTarget, 0.999),
                .. Numbers("hours", 1, 24),
                .. Wholes("sizes", Limits.CarTours),
                .. Numbers("increases", 0, 20),
                .. Wholes("count", 20),
                .. Numbers("change", 0.001, 5),
            ],
            Cars = given.Whole("cars", 1, Limits.CarTours),
            WorkHours = given.Number("work-hours", 0.1, 24),
            CallHours = given.Number("call-hours", 0, 1e7),
            Staffing = (officers ?? plan.Staffing?.OfficersPerCar, duty ?? plan.Staffing?.DutyHoursPerOfficerYear)
                is ({ } perCar, { } hours)
                ? new Staffing(perCar, hours)
                : null,
        };
        given.Faults.Require(
            request.Values.Count <= (Name == "tour-length" ? 5 : 40) && request.Meals.Count <= 12,
            "",
            "That is too many cases for one study. Give up to 40 values, 5 tour lengths or 12 meal windows."
        );
        given.Faults.ThrowIfAny();
        return request;
    }

    private static ClockTime Start(string text, Plan plan, Faults faults)
    {
        if (
            faults.Require(
                ClockTime.TryParse(text, out var start),
                "--starts",
                $"{Spelling.Quote(text)} is not a time of day. Write HH:mm."
            )
        )
            PlanRules.OnSlot(start, plan.SlotMinutes, "--starts", faults);
        return start;
    }

    private static int[] MealHours(string text, Plan plan, Settings given) =>
        [
            .. text.Split(',')
                .Select(span =>
                    span.Split(['-', '–'], 2)
                        .Select(end =>
                            given.WholeOf(
                                end,
                                "meals",
                                1,
                                (int)Math.Ceiling(plan.Constraints.Tours.Min(rule => rule.Hours))
                            )
                        )
                        .ToArray()
                )
                .SelectMany(ends => Enumerable.Range(ends.Min(), ends.Max() - ends.Min() + 1))
                .Distinct()
                .Order(),
        ];
}
