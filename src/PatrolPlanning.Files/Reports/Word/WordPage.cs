using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;

namespace PatrolPlanning.Files.Reports.Word;

/// <summary>US Letter with a numbered footer. Lengths are in twentieths of a point.</summary>
internal static class WordPage
{
    public const int TextWidth = Width - (2 * Margin);

    private const int Width = 12_240;
    private const int Height = 15_840;
    private const int Margin = 1_200;

    public static SectionProperties Section(MainDocumentPart document, string footerText)
    {
        var footer = document.AddNewPart<FooterPart>();
        footer.Footer = new Footer();
        footer.Footer.AppendChild(NumberedLine(footerText));
        return new SectionProperties(
            new FooterReference { Type = HeaderFooterValues.Default, Id = document.GetIdOfPart(footer) },
            new PageSize { Width = Width, Height = Height },
            new PageMargin
            {
                Top = Margin,
                Bottom = Margin,
                Left = Margin,
                Right = Margin,
                Header = Margin / 2,
                Footer = Margin / 2,
                Gutter = 0,
            }
        );
    }

    private static Paragraph NumberedLine(string text)
    {
        var line = WordStyles.Paragraph(TextStyle.Footer, $"{text} · Page ");
        line.Append(Field("PAGE"), WordText.Run(" of "), Field("NUMPAGES"));
        return line;
    }

    private static SimpleField Field(string code)
    {
        var field = new SimpleField { Instruction = code };
        field.AppendChild(WordText.Run("1"));
        return field;
    }
}
