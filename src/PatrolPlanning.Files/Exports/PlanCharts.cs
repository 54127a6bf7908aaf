using System.Text.Json;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Studies;

namespace PatrolPlanning.Files.Exports;

internal static class PlanCharts
{
    public static string[] Names { get; } = ["tours", "cars", "delay", "calls"];

    /// <param name="named">Whether the title names the plan, as a chart that stands alone must.</param>
    public static Drawing Draw(string name, Plan plan, PlanResult result, bool named = true)
    {
        var of = named ? ": " + plan.Name : "";
        var (cycle, slots, fine) = (plan.Cycle, result.Slots, plan.Cycle.IsWeek ? 1.2 : 2);
        Plot Start(string title, double highest, string format, double step) =>
            new Plot(title + of, cycle.Slots).Clock(cycle).Scale(highest, format, step);
        if (name == "tours")
            return Tours("Tours and meals" + of, plan, result);
        if (name == "calls")
            return Start("Calls per hour", slots.Max(slot => slot.CallsPerHour), "#,0.##", 0.01)
                .Bars(slots.Select(slot => slot.CallsPerHour), Ink.Main, "Calls per hour")
                .Done();
        if (name == "cars")
        {
            return Start("Required against on duty", slots.Max(slot => Math.Max(slot.Required, slot.OnDuty)), "#,0", 1)
                .Bars(slots.Select(slot => (double)slot.OnDuty), Ink.Soft, "Cars on duty")
                .Steps(slots.Select(slot => (double)slot.Required), Ink.Text, "Required by Erlang C", fine)
                .Done();
        }

        var target = plan.Requirements.MaxDelayProbability;
        var plot = Start(
                "Callers who find every car busy",
                Math.Min(1, Math.Max(slots.Max(slot => slot.PeakDelayProbability), 1.1 * (target ?? 0))),
                "0.#%",
                0.001
            )
            .Bars(slots.Select(slot => slot.MeetsTarget ? slot.DelayProbability : 0), Ink.Soft, "Average")
            .Bars(
                slots.Select(slot => slot.MeetsTarget ? 0 : slot.DelayProbability),
                Ink.Alert,
                result.MeetsTarget ? null : "Misses a target"
            )
            .Steps(slots.Select(slot => slot.PeakDelayProbability), Ink.Main, "Worst moment", fine / 1.6);
        return (
            target is { } limit
                ? plot.Steps(
                    slots.Select(_ => limit),
                    Ink.Text,
                    $"Target, {Words.Percent(limit, "0.##")}",
                    1.6,
                    dashed: true
                )
                : plot
        ).Done();
    }

    /// <summary>A bar for each row. Few rows are named and carry their value; of many, every so many is named.</summary>
    public static Drawing Draw(Study study, string title)
    {
        var column = study.Columns.Single(each => each.Key == study.Value);
        double[] ValuesOf(string key) =>
            [
                .. study.Rows.Select(row =>
                    row[key]?.GetValueKind() == JsonValueKind.Number ? row[key]?.GetValue<double>() ?? 0 : 0
                ),
            ];
        var (values, model, count) = (ValuesOf(study.Value), ValuesOf("analyticDelayProbability"), study.Rows.Count);
        var plot = new Plot(title, count)
            .Scale(values.Concat(model).Max() * (count > 32 ? 1 : 1.1), column.Format.EndsWith('%') ? "0.#%" : "#,0.##")
            .Bars(values, Ink.Soft, column.Title);
        if (model.Any(value => value > 0))
            plot.Steps(model, Ink.Text, "The model", 1.4);
        string[][] names =
        [
            .. study.Rows.Select(row =>
                study
                    .Columns.Where(each => study.Label.Contains(each.Key))
                    .Select(each => Study.Show(row[each.Key], each))
                    .ToArray()
            ),
        ];
        var every =
            count <= 12
                ? 1
                : (int)
                    Math.Ceiling(
                        count
                            * 7.0
                            * (1 + Math.Min(12, names.Max(name => name.Max(part => part.Length))))
                            / (Plot.Right - Plot.Left)
                    );
        var room = (int)((Plot.Right - Plot.Left) * every / count / 7);
        var lines = names.Select(name => name.SelectMany(part => Wrapped(part, room)).Take(3).ToArray()).ToArray();
        for (var i = 0; i < count; i++)
        {
            if (i % every == 0)
                foreach (var (line, text) in lines[i].Index())
                    plot.Under(i + 0.5, text, line);
            if (count <= 32 && !model.Any(value => value > 0))
                plot.Shapes.Add(
                    new Label(
                        plot.X(i + 0.5),
                        plot.Y(values[i]) - 6,
                        Study.Show(study.Rows[i][study.Value], column),
                        0.5,
                        Ink.Text
                    )
                );
        }

        return plot.Done(lines.Max(name => name.Length));
    }

    private static List<string> Wrapped(string text, int room) =>
        text.Split(' ')
            .Select(word => string.Concat(word.EnumerateRunes().Take(room)))
            .Aggregate(new List<string>(), (lines, word) =>
                lines is [.., var last] && last.Length + word.Length < room
                    ? [.. lines[..^1], $"{last} {word}"]
                    : [.. lines, word]
            );

    /// <summary>A lane for each start and length. Under each bar, a strip shows when its cars eat and, where there is room, how many.</summary>
    private static Drawing Tours(string title, Plan plan, PlanResult result)
    {
        var (cycle, lanes) = (
            plan.Cycle,
            (result.Tours ?? []).GroupBy(tour => (tour.Start.Minutes, tour.Hours)).OrderBy(lane => lane.Key).ToList()
        );
        var height = cycle.IsWeek ? 32 : 42;
        var plot = new Plot(title, cycle.Slots, Math.Max(1, lanes.Count) * height)
            .Clock(cycle)
            .Key("Tour, with its cars", Ink.Main)
            .Key(cycle.IsWeek ? "Meals" : "Cars at a meal", Ink.Meal);
        void Span(IEnumerable<int> slots, double y, double tall, string colour, string text, string ink)
        {
            var set = slots.ToHashSet();
            var parts = cycle
                .Runs(set.Contains)
                .SelectMany(run =>
                    new[]
                    {
                        (run.First, End: Math.Min(cycle.Slots, run.First + run.Length)),
                        (First: 0, End: run.First + run.Length - cycle.Slots),
                    }
                )
                .Where(part => part.End > part.First);
            foreach (var (first, end) in parts)
            {
                plot.Shapes.Add(new Box(plot.X(first), y, Math.Max(1, plot.X(end) - plot.X(first) - 1), tall, colour));
                var fitting = new[] { text, text.Split(' ')[0] }.FirstOrDefault(words =>
                    (words.Length * 7) + 1 < plot.X(end) - plot.X(first)
                );
                if (tall > 10 && fitting is not null)
                    plot.Shapes.Add(
                        new Label((plot.X(first) + plot.X(end)) / 2, y + (tall / 2) + 4.5, fitting, 0.5, ink, 12)
                    );
            }
        }

        foreach (var (i, lane) in lanes.Index())
        {
            var y = Plot.Top + (i * height) + 3;
            plot.Shapes.Add(new Label(Plot.Left - 8, y + 15, lane.First().Start.ToString(), 1));
            foreach (var tour in lane)
            {
                Span(
                    Duty.SlotsOf(cycle, tour),
                    y,
                    20,
                    Ink.Main,
                    $"{Words.Count(tour.Cars, "car")}, {tour.Start}–{tour.End}",
                    Ink.Paper
                );
                var eating = tour
                    .Meals.SelectMany(meal => Duty.SlotsOf(cycle, tour, meal).Select(slot => (slot, meal.Cars)))
                    .GroupBy(pair => pair.slot, pair => pair.Cars);
                foreach (
                    var same in eating.GroupBy(
                        slot => (Cars: slot.Sum(), Hour: slot.Key * cycle.SlotMinutes / 60),
                        slot => slot.Key
                    )
                )
                    Span(same, y + 20, height - 26, Ink.Meal, $"{same.Key.Cars}", Ink.Text);
            }
        }

        if (lanes.Count == 0)
            plot.Shapes.Add(
                new Label(Drawing.Width / 2.0, Plot.Top + 22, "This schedule gives only the cars on duty.", 0.5)
            );
        return plot.Done();
    }
}
