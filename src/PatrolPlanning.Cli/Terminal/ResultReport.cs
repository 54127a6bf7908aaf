using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Cli.Terminal;

/// <summary>A result as a planner reads it. The verdict comes last, where the eye is when the output stops.</summary>
internal static class ResultReport
{
    private const int ChartWidth = 30;

    public static void Show(Plan plan, PlanResult result, bool json)
    {
        if (json)
        {
            Screen.Json(result);
            return;
        }

        Console.WriteLine(
            Screen.Bold(plan.Name)
                + (plan.Precinct is { } precinct ? $", precinct {precinct}" : "")
                + $" ({plan.Requirements.Basis.Describe()})"
        );
        ShowTours(result);
        ShowSlots(plan, result);
        ShowList("Why", result.Explanation.Select(note => note.Message));
        if (result.Misses.Count > 1)
            ShowList("Misses", result.Misses.Select(miss => miss.Message));
        ShowList(
            "Constraints broken",
            result.Violations.Select(violation => $"{violation.Constraint}: {violation.Message}")
        );
        Console.WriteLine();
        Console.WriteLine(Verdict(result));
        Screen.Paragraph($"{result.Totals()}. {result.Standing(plan)}");
    }

    public static string Verdict(PlanResult result) =>
        result.MeetsTarget && result.Violations.Count == 0 ? Screen.Good(result.Verdict) : Screen.Bad(result.Verdict);

    public static void ShowTours(PlanResult result)
    {
        if (result.Tours is not { } tours)
            return;
        Screen.Heading("Tours");
        Screen.Table(
            ["Tour", "Hours", "Cars", "Meals"],
            tours.Select(tour =>
                new[]
                {
                    tour.Label(),
                    Words.Number(tour.Hours),
                    $"{tour.Cars}",
                    tour.Meals.Count == 0 ? "none" : tour.MealList(),
                }
            )
        );
    }

    private static void ShowList(string heading, IEnumerable<string> lines)
    {
        foreach (var (i, line) in lines.Index())
        {
            if (i == 0)
                Screen.Heading(heading);
            Screen.Paragraph(line, "  - ");
        }
    }

    private static void ShowSlots(Plan plan, PlanResult result)
    {
        var target = plan.Requirements.MaxDelayProbability;
        var top = Math.Max(result.Slots.Max(slot => slot.JudgedDelay(plan)), (target ?? 1e-9) * 1.25);
        var mark = (int)Math.Round((target ?? top) / top * ChartWidth);
        string Bar(SlotResult slot)
        {
            var bar = new string('█', (int)Math.Round(slot.JudgedDelay(plan) / top * ChartWidth)).PadRight(mark);
            if (target is not null)
                bar = bar.Insert(mark, "|");
            return slot.MeetsTarget ? bar : Screen.Bad(bar + " misses");
        }

        Screen.Heading("Service");
        Screen.Table(
            [
                "From",
                "Calls/h",
                "Required",
                "On duty",
                "Delayed",
                "Peak",
                "Callers who find every car busy"
                    + (target is { } limit ? $" (| is {Words.Percent(limit, "0.###")})" : ""),
            ],
            result.Slots.Select(slot =>
                new[]
                {
                    slot.Label(),
                    Words.Number(slot.CallsPerHour, "0.0"),
                    $"{slot.Required}",
                    $"{slot.OnDuty}",
                    Words.Percent(slot.DelayProbability),
                    Words.Percent(slot.PeakDelayProbability),
                    Bar(slot),
                }
            )
        );
    }
}
