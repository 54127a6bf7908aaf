using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Exports;

/// <summary>
/// A lane for each start and length. Under each tour's bar, a strip shows when its cars eat and, where there is room,
/// how many.
/// </summary>
internal sealed class TourChart(Plot plot, Cycle cycle, double laneHeight)
{
    private const double DayLaneHeight = 42;
    private const double WeekLaneHeight = 32;
    private const double LanePadding = 3;
    private const double BarHeight = 20;
    private const double TallestWithoutText = 10;

    public static Drawing Draw(string title, Cycle cycle, IEnumerable<ScheduledTour> tours)
    {
        var lanes = tours.GroupBy(tour => (tour.Start.Minutes, tour.Hours)).OrderBy(lane => lane.Key).ToList();
        var laneHeight = cycle.IsWeek ? WeekLaneHeight : DayLaneHeight;
        var plot = new Plot(title, cycle.Slots, Math.Max(1, lanes.Count) * laneHeight)
            .Clock(cycle)
            .Key("Tour, with its cars", Ink.Main)
            .Key(cycle.IsWeek ? "Meals" : "Cars at a meal", Ink.Meal);
        var chart = new TourChart(plot, cycle, laneHeight);
        foreach (var (i, lane) in lanes.Index())
            chart.DrawLane([.. lane], Plot.Top + (i * laneHeight) + LanePadding);
        if (lanes.Count == 0)
        {
            const string NoTours = "This schedule gives only the cars on duty.";
            plot.Add(new Label(Drawing.Width / 2.0, Plot.Top + 22, NoTours, Anchor.Middle));
        }

        return plot.Done();
    }

    private void DrawLane(ScheduledTour[] tours, double top)
    {
        plot.Add(new Label(Plot.LabelEdge, top + 15, tours[0].Start.ToString(), Anchor.End));
        var bar = new Band(top, BarHeight, Ink.Main, Ink.Paper);
        var strip = new Band(top + BarHeight, laneHeight - BarHeight - (2 * LanePadding), Ink.Meal, Ink.Text);
        foreach (var tour in tours)
        {
            Fill(bar, Duty.SlotsOf(cycle, tour), $"{Words.Count(tour.Cars, "car")}, {tour.Start}–{tour.End}");
            DrawMeals(tour, strip);
        }
    }

    /// <summary>Slots of one hour with the same number of cars eating share a box.</summary>
    private void DrawMeals(ScheduledTour tour, Band strip)
    {
        var eatingBySlot = tour
            .Meals.SelectMany(meal => Duty.SlotsOf(cycle, tour, meal), (meal, slot) => (Slot: slot, meal.Cars))
            .GroupBy(eating => eating.Slot, eating => eating.Cars);
        var boxes = eatingBySlot.GroupBy(
            slot => (Cars: slot.Sum(), Hour: slot.Key * cycle.SlotMinutes / 60),
            slot => slot.Key
        );
        foreach (var slots in boxes)
            Fill(strip, slots, $"{slots.Key.Cars}");
    }

    private void Fill(Band band, IEnumerable<int> slots, string text)
    {
        foreach (var run in cycle.Runs(slots.ToHashSet().Contains))
        {
            // A run that passes the cycle's end goes on from the left edge.
            var end = run.First + run.Length;
            DrawBox(band, run.First, Math.Min(end, cycle.Slots), text);
            if (end > cycle.Slots)
                DrawBox(band, 0, end - cycle.Slots, text);
        }
    }

    /// <summary>With as much of the text as fits: all of it, its first word, or none.</summary>
    private void DrawBox(Band band, int firstSlot, int endSlot, string text)
    {
        var left = plot.X(firstSlot);
        var right = plot.X(endSlot);
        plot.Add(new Box(left, band.Top, Math.Max(1, right - left - 1), band.Height, band.Colour));

        string[] choices = [text, text.Split(' ')[0]];
        var fitting = Array.Find(choices, words => (words.Length * Label.LetterWidth) + 1 < right - left);
        if (fitting is null || band.Height <= TallestWithoutText)
            return;
        var baseline = band.Top + (band.Height / 2) + 4.5;
        plot.Add(new Label((left + right) / 2, baseline, fitting, Anchor.Middle, band.TextColour, Size: 12));
    }

    private sealed record Band(double Top, double Height, string Colour, string TextColour);
}
