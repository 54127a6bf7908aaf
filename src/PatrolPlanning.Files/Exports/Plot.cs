using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Exports;

/// <summary>A chart of values over even steps: its title, key, scale, bars and stepped lines.</summary>
internal sealed class Plot
{
    public const double Left = 62;
    public const double Right = Drawing.Width - 24;
    public const double Top = 62;

    /// <summary>Where the labels to the left of the plot end.</summary>
    public const double LabelEdge = Left - 8;

    private const double TitleBaseline = 22;
    private const int LongestTitle = 95;
    private const double KeyMiddle = 42;
    private const double KeySampleRoom = 24;
    private const double KeyLetterWidth = 7.2;
    private const double LineHeight = 16;
    private const int MostGridSteps = 5;
    private const int ClockMarksInADay = 12;
    private const int MostDaysNamed = 14;
    private const int MostDaysNumbered = 35;
    private const int DaysPerWeek = 7;
    private const double Rounding = 1e-9;

    private static readonly double[] RoundSteps = [1, 2, 5, 10];

    private readonly List<Shape> shapes = [];
    private readonly string title;
    private readonly int steps;
    private readonly double bottom;
    private double valueAtTop = 1;
    private double nextKeyX = Left;

    public Plot(string title, int steps, double height = 190)
    {
        this.title = title;
        this.steps = steps;
        bottom = Top + height;
        var shown =
            title.Length > LongestTitle ? string.Concat(title.EnumerateRunes().Take(LongestTitle - 1)) + "…" : title;
        Add(new Label(Left, TitleBaseline, shown, Colour: Ink.Text, Size: 16));
    }

    public double X(double step) => Left + ((Right - Left) * step / steps);

    public double Y(double value) => bottom - ((bottom - Top) * value / valueAtTop);

    public void Add(Shape shape) => shapes.Add(shape);

    /// <summary>From 0 up, in steps of 1, 2 or 5 times a power of ten.</summary>
    public Plot Scale(double highest, string format, double smallestStep = 0.001)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(highest / MostGridSteps, smallestStep))));
        var step = RoundSteps
            .Select(times => times * power)
            .First(size => size * MostGridSteps >= highest * (1 - Rounding));
        var gridSteps = Math.Max(1, Math.Ceiling((highest / step) - Rounding));
        valueAtTop = gridSteps * step;
        for (var i = 0; i <= gridSteps; i++)
        {
            var y = Y(i * step);
            Add(new Line([(Left, y), (Right, y)], i == 0 ? Ink.Muted : Ink.Grid));
            Add(new Label(LabelEdge, y + 4, Words.Number(i * step, format), Anchor.End));
        }

        return this;
    }

    /// <summary>Marks every second hour of a day, the days of a week, or the numbered days of any other cycle.</summary>
    public Plot Clock(Cycle cycle)
    {
        if (cycle.Days > 1 && !cycle.IsWeek)
            return NumberedDays(cycle);

        var slotsPerMark = cycle.IsWeek ? cycle.SlotsPerDay : cycle.SlotsPerDay / ClockMarksInADay;
        for (var slot = 0; slot <= steps; slot += slotsPerMark)
        {
            Add(new Line([(X(slot), Top), (X(slot), bottom + 5)], Ink.Grid));
            if (!cycle.IsWeek)
                Under(slot, slot == steps ? "24:00" : cycle.TimeOf(slot).ToString());
            else if (slot < steps)
                Under(slot + (cycle.SlotsPerDay / 2.0), $"{cycle.DayOf(slot)}");
        }

        return this;
    }

    public void Under(double step, string text, int line = 0) =>
        Add(new Label(X(step), bottom + 20 + (LineHeight * line), text, Anchor.Middle));

    /// <param name="name">For the key, or null to stay out of it.</param>
    public Plot Bars(IEnumerable<double> values, string colour, string? name)
    {
        var stepWidth = X(1) - Left;
        var gap = steps switch
        {
            > 200 => 0,
            > 48 => 0.4,
            <= 48 => stepWidth * 0.08,
        };

        // Bars that touch overlap a little, or a browser shows hairlines between them.
        var overlap = gap == 0 ? 0.3 : 0;
        var width = stepWidth - (2 * gap) + overlap;
        foreach (var (i, value) in values.Index().Where(bar => bar.Item > 0))
            Add(new Box(X(i) + gap, Y(value), width, bottom - Y(value), colour));
        return name is null ? this : Key(name, colour);
    }

    public Plot Steps(IEnumerable<double> values, string colour, string name, double width)
    {
        var corners = values.SelectMany((value, i) => new[] { (X(i), Y(value)), (X(i + 1), Y(value)) });
        return KeyedLine(name, new Line([.. corners], colour, width));
    }

    /// <summary>A dashed line across the plot.</summary>
    public Plot Limit(double value, string name) =>
        KeyedLine(name, new Line([(X(0), Y(value)), (X(steps), Y(value))], Ink.Text, Width: 1.6, Dashed: true));

    public Plot Key(string name, string colour) =>
        Key(name, new Box(nextKeyX + 4, KeyMiddle - 6, Width: 14, Height: 12, colour));

    public Drawing Done(int linesUnder = 1) => new(title, bottom + LineHeight + (LineHeight * linesUnder), shapes);

    /// <summary>Every day, with its weekday where there is room, or else the first day of each week.</summary>
    private Plot NumberedDays(Cycle cycle)
    {
        var daysPerMark = cycle.Days <= MostDaysNumbered ? 1 : DaysPerWeek;
        Add(new Label(LabelEdge, bottom + 20, "Day", Anchor.End));
        Add(new Line([(Right, Top), (Right, bottom + 5)], Ink.Grid));
        for (var day = 0; day < cycle.Days; day += daysPerMark)
        {
            var slot = day * cycle.SlotsPerDay;
            var weekday = cycle.Days <= MostDaysNamed ? cycle.DayOf(slot) : null;
            Add(new Line([(X(slot), Top), (X(slot), bottom + 5)], Ink.Grid));
            Under(slot + (cycle.SlotsPerDay / 2.0), $"{day + 1} {weekday}".Trim());
        }

        return this;
    }

    private Plot KeyedLine(string name, Line line)
    {
        Add(line);
        return Key(name, line with { Points = [(nextKeyX, KeyMiddle), (nextKeyX + 18, KeyMiddle)] });
    }

    private Plot Key(string name, Shape sample)
    {
        Add(sample);
        Add(new Label(nextKeyX + KeySampleRoom, KeyMiddle + 5, name));
        nextKeyX += (2 * KeySampleRoom) + (KeyLetterWidth * name.Length);
        return this;
    }
}
