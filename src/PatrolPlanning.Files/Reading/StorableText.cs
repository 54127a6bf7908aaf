using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>
/// Refuses what PostgreSQL cannot hold or look up: a NUL, or half of a surrogate pair. All JSON, forms, addresses and
/// headers pass through here as they are read, so no command has to think of it.
/// </summary>
internal static partial class StorableText
{
    private const string Nul = "It holds a control character, NUL. Remove it.";
    private const string LoneSurrogate = "It holds half of a character. Write the character itself.";

    public static void Require(string text, string field)
    {
        if (text.Contains('\0'))
            throw Refusal(field, Nul);
        if (HalfOfAPair().IsMatch(text))
            throw Refusal(field, LoneSurrogate);
    }

    /// <summary>For an address or a form before its escapes are decoded, since decoding hides a surrogate.</summary>
    public static void RequireEscaped(string text, string field)
    {
        Require(text, field);
        if (text.Contains("%00", StringComparison.Ordinal))
            throw Refusal(field, Nul);
        if (EscapedSurrogate().IsMatch(text))
            throw Refusal(field, LoneSurrogate);
    }

    private static BadInputException Refusal(string field, string why) =>
        new(Spelling.Excerpt(field, Limits.NameLength), why);

    [GeneratedRegex(@"[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex HalfOfAPair();

    // UTF-8 would write a surrogate as ED, then A0 to BF.
    [GeneratedRegex("%ED%[AB][0-9A-F]", RegexOptions.IgnoreCase)]
    private static partial Regex EscapedSurrogate();
}
