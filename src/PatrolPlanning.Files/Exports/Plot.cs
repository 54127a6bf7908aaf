using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Exports;

/// <summary>A chart of values over even steps: its title, key, scale, bars and stepped lines.</summary>
internal sealed class Plot
{
    public const double Left = 62;
    public const double Right = Drawing.Width - 24;
    public const double Top = 62;
    private readonly string title;
    private readonly int steps;
    private readonly double bottom;
    private double top = 1;
    private double keyAt = Left;

    public Plot(string title, int steps, double height = 190)
    {
        (this.title, this.steps, bottom) = (title, steps, Top + height);
        Shapes.Add(
            new Label(
                Left,
                22,
                title.Length > 95 ? string.Concat(title.EnumerateRunes().Take(94)) + "…" : title,
                Colour: Ink.Text,
                Size: 16
            )
        );
    }

    public List<Shape> Shapes { get; } = [];

    public double X(double step) => Left + ((Right - Left) * step / steps);

    public double Y(double value) => bottom - ((bottom - Top) * value / top);

    /// <summary>From 0 up, in steps of 1, 2 or 5 times a power of ten.</summary>
    public Plot Scale(double highest, string format, double smallestStep = 0.001)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(highest / 5, smallestStep))));
        var step = ((double[])[1, 2, 5, 10])
            .Select(times => times * power)
            .First(size => size * 5 >= highest * (1 - 1e-9));
        top = Math.Max(1, Math.Ceiling((highest / step) - 1e-9)) * step;
        for (var i = 0; i * step < top + (step / 2); i++)
        {
            Shapes.Add(new Line([(Left, Y(i * step)), (Right, Y(i * step))], i == 0 ? Ink.Muted : Ink.Grid));
            Shapes.Add(new Label(Left - 8, Y(i * step) + 4, Words.Number(i * step, format), 1));
        }

        return this;
    }

    public Plot Clock(Cycle cycle)
    {
        for (var slot = 0; slot <= steps; slot += cycle.IsWeek ? cycle.SlotsPerDay : cycle.SlotsPerDay / 12)
        {
            Shapes.Add(new Line([(X(slot), Top), (X(slot), bottom + 5)], Ink.Grid));
            if (!cycle.IsWeek)
                Under(slot, slot == steps ? "24:00" : cycle.TimeOf(slot).ToString());
            else if (slot < steps)
                Under(slot + (cycle.SlotsPerDay / 2.0), $"{cycle.DayOf(slot)}");
        }

        return this;
    }

    public void Under(double step, string text, int line = 0) =>
        Shapes.Add(new Label(X(step), bottom + 20 + (16 * line), text, 0.5));

    public Plot Bars(IEnumerable<double> values, string colour, string? name)
    {
        var gap =
            steps > 200 ? 0
            : steps > 48 ? 0.4
            : (X(1) - Left) * 0.08;
        foreach (var (i, value) in values.Index().Where(bar => bar.Item > 0))
            Shapes.Add(
                new Box(X(i) + gap, Y(value), X(1) - Left - (2 * gap) + (gap == 0 ? 0.3 : 0), bottom - Y(value), colour)
            );
        return name is null ? this : Key(name, colour);
    }

    public Plot Steps(IEnumerable<double> values, string colour, string name, double width = 2, bool dashed = false)
    {
        Shapes.Add(
            new Line(
                [
                    .. values
                        .SelectMany((value, i) => new[] { (X(i), Y(value)), (X(i + 1), Y(value)) })
                        .Where((_, i) => !dashed || i == 0 || i == (2 * steps) - 1),
                ],
                colour,
                width,
                dashed
            )
        );
        return Key(name, new Line([(keyAt, 42), (keyAt + 18, 42)], colour, width, dashed));
    }

    public Plot Key(string name, string colour) => Key(name, new Box(keyAt + 4, 36, 14, 12, colour));

    public Drawing Done(int linesUnder = 1) => new(title, bottom + 16 + (16 * linesUnder), Shapes);

    private Plot Key(string name, Shape sample)
    {
        Shapes.AddRange([sample, new Label(keyAt + 24, 47, name)]);
        keyAt += 48 + (7.2 * name.Length);
        return this;
    }
}
