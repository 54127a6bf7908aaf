using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;

namespace PatrolPlanning.Files.Reports.Word;

/// <summary>Writes a Word document from top to bottom.</summary>
internal sealed class WordWriter(MainDocumentPart document, Body body)
{
    private uint pictures;

    public static byte[] Write(string title, string footer, Action<WordWriter> writeBody)
    {
        using var bytes = new MemoryStream();
        using (var package = WordprocessingDocument.Create(bytes, WordprocessingDocumentType.Document))
        {
            package.PackageProperties.Title = WordText.Storable(title);
            var document = package.AddMainDocumentPart();
            var body = new Body();
            document.Document = new Document { Body = body };
            WordStyles.AddTo(document);
            writeBody(new WordWriter(document, body));
            body.AppendChild(WordPage.Section(document, footer));
        }

        return bytes.ToArray();
    }

    public void Heading(string text) => Text(text, TextStyle.Heading1);

    public void Text(string text, TextStyle style = TextStyle.Normal) =>
        body.AppendChild(WordStyles.Paragraph(style, text));

    /// <summary>Text that stays on the page of the table or the chart after it.</summary>
    public void Introduction(string text)
    {
        var paragraph = body.AppendChild(WordStyles.Paragraph(TextStyle.Normal, text));
        paragraph.ParagraphProperties?.KeepNext = new KeepNext();
    }

    public void Bullets(IEnumerable<string> items)
    {
        foreach (var item in items)
            Text(item, TextStyle.ListBullet);
    }

    public void Table(string caption, IReadOnlyList<WordColumn> columns, IEnumerable<string[]> rows)
    {
        Text(caption, TextStyle.Caption);
        body.AppendChild(WordTable.Of(columns, [.. rows]));

        // A table has no space of its own below it.
        body.AppendChild(WordStyles.Paragraph(TextStyle.TableText));
    }

    /// <summary>A table of names and what they stand for.</summary>
    public void Facts(string caption, IEnumerable<(string Name, string Text)> facts)
    {
        WordColumn[] columns = [WordColumn.OfText("Item", weight: 3), WordColumn.OfText("Detail", weight: 7)];
        Table(caption, columns, facts.Select(fact => new[] { fact.Name, fact.Text }));
    }

    public void Picture(WordPicture picture)
    {
        pictures++;
        var paragraph = body.AppendChild(WordStyles.Paragraph(TextStyle.Figure));
        paragraph.AppendChild(new Run()).AppendChild(picture.AddTo(document, pictures));
    }
}
