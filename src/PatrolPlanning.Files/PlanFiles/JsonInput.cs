using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Parses JSON as people save and paste it, and says in their terms why it cannot be parsed.</summary>
internal static class JsonInput
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Nesting,
    };

    public static JsonElement ParseObject(ReadOnlySpan<byte> bytes)
    {
        var text = WithoutCodeFences(TextEncodings.Decode(bytes));
        if (string.IsNullOrWhiteSpace(text))
            throw new BadInputException("", "The input is empty. It should be a JSON object, starting with {.");

        // The parser counts lines by \n alone.
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                throw new BadInputException("", "The input should be a JSON object, starting with {.");
            CheckText(document.RootElement, "");
            return document.RootElement.Clone();
        }
        catch (JsonException error)
        {
            var place = $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}";
            throw new BadInputException(place, Explain(error, text));
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException("", "A \\u escape gives half of a character. Write the character itself.");
        }
    }

    public static string PathTo(string name, string parent) => parent.Length == 0 ? name : $"{parent}.{name}";

    /// <summary>A typed name as a message would quote it, less the quotes.</summary>
    public static string Shortened(string name) => Spelling.Quote(name)[1..^1];

    /// <summary>A fence that was copied with the text is blanked, so that lines keep their numbers.</summary>
    private static string WithoutCodeFences(string text)
    {
        static bool OpensWithFence(string part) => part.TrimStart().StartsWith("```", StringComparison.Ordinal);
        if (!OpensWithFence(text))
            return text;
        return string.Join('\n', text.Split('\n').Select(line => OpensWithFence(line) ? "" : line));
    }

    private static string Explain(JsonException error, string text)
    {
        if (error.Message.Contains("depth of", StringComparison.Ordinal))
            return $"It is nested more than {Limits.Nesting} deep. Check that it is the right file.";
        if (text.AsSpan().ContainsAny('“', '”'))
            return "This is not valid JSON. Replace curly quotes with straight ones (\").";
        var reason = Spelling.Plain(error.Message.Split(" LineNumber:")[0]);
        return $"This is not valid JSON: {reason} Look for a missing comma, quote or bracket there.";
    }

    /// <summary>Reads every name and string once, so that a broken escape or a NUL is found first.</summary>
    private static void CheckText(JsonElement element, string path)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.String:
                StorableText.Require(element.GetString() ?? "", path);
                break;
            case JsonValueKind.Array:
                foreach (var (i, item) in element.EnumerateArray().Index())
                    CheckText(item, $"{path}[{i}]");
                break;
            case JsonValueKind.Object:
                foreach (var property in element.EnumerateObject())
                {
                    // Shortened, since the path is copied for everything under it.
                    var inner = PathTo(Shortened(property.Name), path);
                    StorableText.Require(property.Name, inner);
                    CheckText(property.Value, inner);
                }

                break;
        }
    }
}
