using System.Globalization;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>
/// One place in a JSON input. A value that cannot be read adds a fault under its path and gives a stand-in, so that reading
/// goes on and every fault is reported at once. Null counts as left out.
/// </summary>
internal readonly record struct JsonField(JsonElement Value, string Path, Faults Faults)
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Nesting,
    };

    public bool IsMissing => Value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsList => Value.ValueKind == JsonValueKind.Array;

    public JsonField this[string name] =>
        new(
            Value.ValueKind == JsonValueKind.Object && Value.TryGetProperty(name, out var child) ? child : default,
            Path.Length == 0 ? name : $"{Path}.{name}",
            Faults
        );

    public static JsonField Parse(ReadOnlySpan<byte> bytes)
    {
        var text = TextEncodings.Decode(bytes);

        // A code fence that was copied with the text is blanked, so that lines keep their numbers.
        if (text.TrimStart().StartsWith("```", StringComparison.Ordinal))
            text = string.Join(
                '\n',
                text.Split('\n')
                    .Select(line => line.TrimStart().StartsWith("```", StringComparison.Ordinal) ? "" : line)
            );
        if (string.IsNullOrWhiteSpace(text))
            throw new BadInputException("", "The input is empty. It should be a JSON object, starting with {.");
        try
        {
            using var document = JsonDocument.Parse(
                text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'),
                Lenient
            );
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                throw new BadInputException("", "The input should be a JSON object, starting with {.");
            CheckText(document.RootElement, "");
            return new JsonField(document.RootElement.Clone(), "", new Faults());
        }
        catch (JsonException error)
        {
            var why =
                error.Message.Contains("depth of", StringComparison.Ordinal)
                    ? $"It is nested more than {Limits.Nesting} deep. Check that it is the right file."
                : text.AsSpan().ContainsAny('“', '”')
                    ? "This is not valid JSON. Replace curly quotes with straight ones (\")."
                : $"This is not valid JSON: {Spelling.Plain(error.Message.Split(" LineNumber:")[0])} Look for a missing comma, quote or bracket there.";
            throw new BadInputException($"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}", why);
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException("", "A \\u escape gives half of a character. Write the character itself.");
        }
    }

    /// <summary>Requires an object with no fields but these, and none of them twice.</summary>
    public JsonField Object(params string[] known)
    {
        if (!Is(JsonValueKind.Object, $"an object with {Words.List(known.Take(2))}"))
            return this;
        var seen = new HashSet<string>();
        foreach (var name in Value.EnumerateObject().Select(property => property.Name).Take(1000))
        {
            if (!known.Contains(name))
                Faults.Add(
                    this[Spelling.Quote(name)[1..^1]].Path,
                    $"Unknown field. Did you mean \"{Spelling.Nearest(name, known)}\"?"
                );
            else if (!seen.Add(name))
                this[name].Fail("It is given twice. Keep one.");
        }

        return this;
    }

    public T? Optional<T>(Func<JsonField, T> read)
        where T : class => IsMissing ? null : read(this);

    public T? Maybe<T>(Func<JsonField, T> read)
        where T : struct => IsMissing ? null : read(this);

    public T[] List<T>(Func<JsonField, T> read)
    {
        var (path, faults) = (Path, Faults);
        if (
            !Is(JsonValueKind.Array, "a list in [ ]")
            || !Faults.Require(
                Value.GetArrayLength() <= 10_000,
                Path,
                "The list has more than 10,000 entries. Check that it is the right one."
            )
        )
            return [];
        return [.. Value.EnumerateArray().Select((item, i) => read(new JsonField(item, $"{path}[{i}]", faults)))];
    }

    public string Text() =>
        Value.ValueKind == JsonValueKind.Number ? Value.GetRawText()
        : Is(JsonValueKind.String, "text in quotes") ? Value.GetString()?.Trim() ?? ""
        : "";

    public double Number()
    {
        if (
            Value.ValueKind == JsonValueKind.String
            && double.TryParse(Value.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var quoted)
            && double.IsFinite(quoted)
        )
            return quoted + 0.0;
        if (!Is(JsonValueKind.Number, "a number, such as 8 or 0.1"))
            return 1;
        return Faults.Require(
            Value.TryGetDouble(out var number) && double.IsFinite(number),
            Path,
            "The number is too large. Check it."
        )
            ? number + 0.0
            : 1;
    }

    public int Whole()
    {
        var number = Number();
        return
            Faults.Require(
                double.IsInteger(number),
                Path,
                $"{Words.Number(number, "G6")} is not a whole number. Round it."
            ) && Faults.Require(Math.Abs(number) <= int.MaxValue, Path, "The number is too large. Check it.")
            ? (int)number
            : 1;
    }

    public bool Flag() => Value.ValueKind != JsonValueKind.False && Is(JsonValueKind.True, "true or false");

    public ClockTime Time()
    {
        var text = Text();
        Faults.Require(
            ClockTime.TryParse(text, out var time),
            Path,
            $"{Spelling.Quote(text)} is not a time of day. Write HH:mm, such as \"08:00\"."
        );
        return time;
    }

    public Weekday Day()
    {
        var day = Spelling.Day(Text());
        Faults.Require(
            day is not null,
            Path,
            $"{Spelling.Quote(Text())} is not a day. Write Mon, Tue, Wed, Thu, Fri, Sat or Sun."
        );
        return day.GetValueOrDefault();
    }

    public T Choice<T>()
        where T : struct, Enum
    {
        var (text, names) = (Text(), Enum.GetNames<T>().Select(JsonNamingPolicy.CamelCase.ConvertName).ToArray());
        var index = Array.FindIndex(names, name => Cells.Key(name) == Cells.Key(text));
        if (index < 0)
            Fail(
                $"{Spelling.Quote(text)} is not one of {Words.List(names, last: "or")}. Did you mean \"{Spelling.Nearest(text, names)}\"?"
            );
        return Enum.GetValues<T>()[Math.Max(0, index)];
    }

    public void Fail(string message) => Faults.Add(Path, message);

    private bool Is(JsonValueKind kind, string wanted)
    {
        if (Value.ValueKind == kind)
            return true;
        Fail(
            IsMissing
                ? $"It is missing. Give {wanted}."
                : $"It should be {wanted}, not {Spelling.Quote(Value.ToString(), 30)}."
        );
        return false;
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
                    var name = Spelling.Quote(property.Name)[1..^1];
                    var inner = path.Length == 0 ? name : $"{path}.{name}";
                    StorableText.Require(property.Name, inner);
                    CheckText(property.Value, inner);
                }

                break;
        }
    }
}
