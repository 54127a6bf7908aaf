using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Reports.Word;

/// <summary>Text goes in as XML text, so neither markup nor a field code in a name does anything.</summary>
internal static class WordText
{
    public static Run Run(string text)
    {
        var run = new Run();
        run.AppendChild(new Text(Storable(text)) { Space = SpaceProcessingModeValues.Preserve });
        return run;
    }

    /// <summary>Without what XML cannot hold. Going by runes mends half of a surrogate pair.</summary>
    public static string Storable(string text) =>
        string.Concat(Spelling.Plain(text).EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF)));
}
