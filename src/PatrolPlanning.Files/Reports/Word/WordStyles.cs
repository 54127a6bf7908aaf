using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;

namespace PatrolPlanning.Files.Reports.Word;

/// <summary>The ids of the paragraph styles in Styles.xml.</summary>
internal enum TextStyle
{
    Normal,
    Title,
    Subtitle,
    Heading1,
    Heading2,
    Lead,
    Alert,
    Caption,
    Figure,
    ListBullet,
    TableText,
    TableNumber,
    Footer,
}

/// <summary>A document's look is in named styles, so that whoever edits it can change that in one place.</summary>
internal static class WordStyles
{
    public const string Table = "ReportTable";

    public static void AddTo(MainDocumentPart document)
    {
        Fill(document.AddNewPart<StyleDefinitionsPart>(), "Styles.xml");
        Fill(document.AddNewPart<NumberingDefinitionsPart>(), "Numbering.xml");
        Fill(document.AddNewPart<DocumentSettingsPart>(), "Settings.xml");
    }

    public static Paragraph Paragraph(TextStyle style) =>
        new() { ParagraphProperties = new() { ParagraphStyleId = new() { Val = $"{style}" } } };

    public static Paragraph Paragraph(TextStyle style, string text)
    {
        var paragraph = Paragraph(style);
        paragraph.AppendChild(WordText.Run(text));
        return paragraph;
    }

    private static void Fill(OpenXmlPart part, string name)
    {
        using var xml = typeof(WordStyles).Assembly.GetManifestResourceStream("word/" + name);
        part.FeedData(xml ?? throw new InvalidOperationException($"{name} is not embedded."));
    }
}
