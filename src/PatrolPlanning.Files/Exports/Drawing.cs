using System.Text;
using System.Xml.Linq;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using SkiaSharp;

namespace PatrolPlanning.Files.Exports;

internal abstract record Shape(string Colour);

internal sealed record Box(double X, double Y, double Width, double Height, string Colour) : Shape(Colour);

internal sealed record Line(
    IReadOnlyList<(double X, double Y)> Points,
    string Colour,
    double Width = 1,
    bool Dashed = false
) : Shape(Colour);

/// <param name="Anchor">0 puts the text's start at X, 0.5 its middle, 1 its end.</param>
internal sealed record Label(
    double X,
    double Y,
    string Text,
    double Anchor = 0,
    string Colour = Ink.Muted,
    double Size = 13
) : Shape(Colour);

internal static class Ink
{
    public const string Text = "#1b2733";
    public const string Muted = "#52606d";
    public const string Grid = "#e1e6eb";
    public const string Main = "#2b5c8f";
    public const string Soft = "#a9c4df";
    public const string Alert = "#b3351f";
    public const string Meal = "#f3c969";
    public const string Paper = "#ffffff";
}

/// <summary>A chart as plain shapes, so that its SVG and its PNG cannot differ.</summary>
internal sealed record Drawing(string Title, double Height, IReadOnlyList<Shape> Shapes)
{
    public const int Width = 960;
    private const int PngScale = 2;

    /// <summary>Text goes in as XML text, so markup in a name stays text.</summary>
    public string ToSvg()
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        XElement Element(string name, object? content, params (string Name, object? Value)[] attributes) =>
            new(
                svg + name,
                attributes
                    .Where(pair => pair.Value is not null)
                    .Select(pair => new XAttribute(
                        pair.Name,
                        pair.Value is double number ? Words.Number(number, "0.##") : pair.Value ?? ""
                    )),
                content
            );
        var shapes = Shapes.Select(shape =>
            shape switch
            {
                Box box => Element(
                    "rect",
                    null,
                    ("x", box.X),
                    ("y", box.Y),
                    ("width", box.Width),
                    ("height", box.Height),
                    ("fill", box.Colour)
                ),
                Line line => Element(
                    "polyline",
                    null,
                    (
                        "points",
                        string.Join(
                            ' ',
                            line.Points.Select(point =>
                                $"{Words.Number(point.X, "0.#")},{Words.Number(point.Y, "0.#")}"
                            )
                        )
                    ),
                    ("fill", "none"),
                    ("stroke", line.Colour),
                    ("stroke-width", line.Width),
                    ("stroke-dasharray", line.Dashed ? "7 4" : null)
                ),
                Label label => Element(
                    "text",
                    Spelling.Plain(label.Text),
                    ("x", label.X),
                    ("y", label.Y),
                    ("fill", label.Colour),
                    ("font-size", label.Size),
                    (
                        "text-anchor",
                        label.Anchor switch
                        {
                            0 => null,
                            1 => "end",
                            _ => "middle",
                        }
                    )
                ),
                _ => null,
            }
        );
        return Element(
                "svg",
                new object[]
                {
                    Element("title", Spelling.Plain(Title)),
                    Element("rect", null, ("width", Width), ("height", Height), ("fill", Ink.Paper)),
                    shapes,
                },
                ("viewBox", $"0 0 {Width} {Words.Number(Height)}"),
                ("width", Width),
                ("height", Height),
                ("role", "img"),
                ("font-family", "system-ui, 'DejaVu Sans', Arial, sans-serif")
            )
            .ToString(SaveOptions.DisableFormatting);
    }

    public byte[] ToBytes(bool png) => png ? ToPng() : Encoding.UTF8.GetBytes(ToSvg());

    private byte[] ToPng()
    {
        var families = SKFontManager.Default.GetFontFamilies();
        using var face = SKTypeface.FromFamilyName(
            ((string[])["Segoe UI", "Helvetica Neue", "Liberation Sans", "DejaVu Sans", "Noto Sans", "Arial"])
                .Intersect(families)
                .Concat(families)
                .FirstOrDefault()
        );
        if (face is null || face.GlyphCount == 0)
            throw new BadInputException(
                "png",
                "This machine has no font to draw text with. Install one, such as fonts-dejavu-core, or export SVG."
            );
        using var surface = SKSurface.Create(new SKImageInfo(Width * PngScale, (int)Height * PngScale));
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.Scale(PngScale);
        foreach (var shape in Shapes)
            Paint(surface.Canvas, shape, face);
        using var image = surface.Snapshot();
        using var data = image.Encode(SKEncodedImageFormat.Png, 100);
        return data.ToArray();
    }

    private static void Paint(SKCanvas canvas, Shape shape, SKTypeface face)
    {
        using var paint = new SKPaint { Color = SKColor.Parse(shape.Colour), IsAntialias = shape is not Box };
        if (shape is Box box)
            canvas.DrawRect((float)box.X, (float)box.Y, (float)box.Width, (float)box.Height, paint);
        if (shape is Label label)
        {
            using var font = new SKFont(face, (float)label.Size);
            canvas.DrawText(
                Spelling.Plain(label.Text),
                (float)label.X,
                (float)label.Y,
                label.Anchor switch
                {
                    0 => SKTextAlign.Left,
                    1 => SKTextAlign.Right,
                    _ => SKTextAlign.Center,
                },
                font,
                paint
            );
        }

        if (shape is not Line line)
            return;
        using var dashes = line.Dashed ? SKPathEffect.CreateDash([7, 4], 0) : null;
        (paint.IsStroke, paint.StrokeWidth, paint.PathEffect) = (true, (float)line.Width, dashes);
        canvas.DrawPoints(
            SKPointMode.Polygon,
            [.. line.Points.Select(point => new SKPoint((float)point.X, (float)point.Y))],
            paint
        );
    }
}
