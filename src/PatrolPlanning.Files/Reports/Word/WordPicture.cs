using DocumentFormat.OpenXml.Drawing;
using DocumentFormat.OpenXml.Packaging;
using Pictures = DocumentFormat.OpenXml.Drawing.Pictures;
using Placing = DocumentFormat.OpenXml.Drawing.Wordprocessing;
using WordDrawing = DocumentFormat.OpenXml.Wordprocessing.Drawing;

namespace PatrolPlanning.Files.Reports.Word;

/// <summary>A PNG as wide as the text.</summary>
/// <param name="Aspect">Its height over its width.</param>
/// <param name="Description">What a screen reader says in its place.</param>
internal sealed record WordPicture(byte[] Png, double Aspect, string Description)
{
    // Pictures are measured in English Metric Units.
    private const long UnitsPerTwip = 635;
    private const long FullWidth = WordPage.TextWidth * UnitsPerTwip;
    private const long Tallest = 11_500 * UnitsPerTwip;

    private const string PictureKind = "http://schemas.openxmlformats.org/drawingml/2006/picture";

    private long Height => Math.Min(Tallest, (long)(FullWidth * Aspect));

    private long Width => Math.Min(FullWidth, (long)(Tallest / Aspect));

    /// <param name="number">Its own within the document, from 1.</param>
    public WordDrawing AddTo(MainDocumentPart document, uint number)
    {
        var image = document.AddImagePart(ImagePartType.Png);
        using var bytes = new MemoryStream(Png);
        image.FeedData(bytes);

        var name = $"Chart {number}";
        var data = new GraphicData { Uri = PictureKind };
        data.AppendChild(PictureOf(document.GetIdOfPart(image), number, name));
        var inline = new Placing.Inline
        {
            Extent = new() { Cx = Width, Cy = Height },
            DocProperties = new()
            {
                Id = number,
                Name = name,
                Description = WordText.Storable(Description),
            },
            Graphic = new() { GraphicData = data },
        };
        return new WordDrawing { Inline = inline };
    }

    private Pictures.Picture PictureOf(string imageId, uint number, string name)
    {
        var place = new Transform2D
        {
            Offset = new() { X = 0, Y = 0 },
            Extents = new() { Cx = Width, Cy = Height },
        };
        return new Pictures.Picture(
            new Pictures.NonVisualPictureProperties(
                new Pictures.NonVisualDrawingProperties { Id = number, Name = name },
                new Pictures.NonVisualPictureDrawingProperties()
            ),
            new Pictures.BlipFill(new Blip { Embed = imageId }, new Stretch { FillRectangle = new() }),
            new Pictures.ShapeProperties(place, new PresetGeometry { Preset = ShapeTypeValues.Rectangle })
        );
    }
}
