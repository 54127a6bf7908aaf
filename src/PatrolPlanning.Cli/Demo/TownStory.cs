using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Studies;

namespace PatrolPlanning.Cli.Demo;

/// <summary>Takes a town from its four present squads to better ones.</summary>
internal static class TownStory
{
    private const int OfficersInSquad = 5;
    private const int BestUseRow = 2;

    private static readonly Plan Town = Examples.Plan("town-today") with
    {
        Name = "A small town's four squads",
        Precinct = "Small town",
        TimeZone = "America/Chicago",
    };

    public static async Task TellAsync(DemoClient api)
    {
        Console.WriteLine("A small town has four squads of five on Pitman twelves, from 06:00 and 18:00.");
        Console.WriteLine("Its promise: in every hour, at most 1 caller in 10 finds every car busy.");
        var today = new { Plan = Town, Schedule = new Schedule { Squads = SquadsToday() } };
        var opened = await api.PostAsync<IterationStarted>(Role.Planner, "api/plans/today", today, "town-open");
        var plan = "api/plans/" + opened.Id;
        await api.SettledAsync(plan, iteration: 1);

        var study = await CompareAsync(api, plan);
        foreach (var row in study.Result?.Rows ?? throw new InvalidOperationException(study.Failure))
        {
            Screen.Heading($"{row["option"]}");
            Screen.Paragraph($"{row["squads"]}.", "   ");
            Screen.Paragraph($"{row["difference"]}", "   ");
        }

        var adoption = new
        {
            Row = BestUseRow,
            BasedOn = 1,
            Reason = "The same officers keep the promise",
        };
        await api.PostAsync<IterationStarted>(
            Role.Planner,
            $"{plan}/studies/{study.Number}/adopt",
            adoption,
            "town-adopt"
        );
        var adopted = await api.SettledAsync(plan, iteration: 2);
        Screen.Heading("Adopted");
        Screen.Paragraph($"{adopted.Summary.Outcome}. Its Compare page has the staffing report.", "   ");
        Console.WriteLine();
    }

    private static Squad[] SquadsToday()
    {
        ClockTime[] starts = [new(hour: 6), new(hour: 18)];
        var pattern = Town.Staffing?.Patterns?[0] ?? throw new InvalidOperationException("The town has no pattern.");
        return
        [
            .. from start in starts
            from offset in pattern.DistinctOffsets
            select new Squad
            {
                Pattern = pattern.Name,
                Offset = offset,
                Start = start,
                Officers = OfficersInSquad,
            },
        ];
    }

    private static async Task<StudyView> CompareAsync(DemoClient api, string plan)
    {
        var request = new { CompareStudy.Name, Iteration = 1 };
        var started = await api.PostAsync<StudyStarted>(Role.Planner, plan + "/studies", request, "town-compare");
        using var progress = new ProgressLine("Comparing");
        while (true)
        {
            var study = await api.GetAsync<StudyView>($"{plan}/studies/{started.Number}?wait=30");
            if (study.Status != IterationStatus.Solving)
                return study;
        }
    }
}
