using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>The tokens of UTF-8 JSON, from a stream of any length. Values may follow one another.</summary>
internal sealed class JsonTokens(string name, Stream stream, CancellationToken stop) : IDisposable
{
    private const int FirstBufferBytes = 64 << 10;
    private const int LongestTokenBytes = 4 * Rows.LongestRow;
    private const int BatchSize = 4096;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    // The library's reader cannot be kept in a field and is slow to resume, so it reads a batch ahead.
    private readonly Token[] batch = new Token[BatchSize];
    private JsonReaderState state = new(Lenient);
    private byte[] bytes = new byte[FirstBufferBytes];
    private char[] characters = [];
    private Token current;
    private int next;
    private int batched;
    private int scanned;
    private int filled;
    private bool streamEnded;

    public JsonTokenType Type => current.Type;

    public bool Opens => Type is JsonTokenType.StartObject or JsonTokenType.StartArray;

    /// <summary>A name or a plain value, and empty for null. It lasts until the next token is read.</summary>
    public ReadOnlySpan<char> Text
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            if (Type == JsonTokenType.Null)
                return default;
            if (characters.Length < current.Length)
                characters = new char[2 * current.Length];
            if (current.IsEscaped && Unescape() is { } length)
                return characters.AsSpan(0, length);
            var written = bytes.AsSpan(current.Start, current.Length);
            return characters.AsSpan(0, Encoding.UTF8.GetChars(written, characters));
        }
    }

    /// <summary>False at the end of the file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next()
    {
        if (next == batched && !NextBatch())
            return false;
        current = batch[next];
        next++;
        return true;
    }

    /// <summary>Moves to the next name of an object or item of an array. False at its closing bracket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NextInside()
    {
        if (!Next())
            throw CutShort(name);
        return Type is not (JsonTokenType.EndObject or JsonTokenType.EndArray);
    }

    /// <summary>Moves to the next member's value, and gives its name. Null at the closing bracket.</summary>
    public string? NextMember()
    {
        if (!NextInside())
            return null;
        var member = Text.ToString();
        NextInside();
        return member;
    }

    /// <summary>Moves to the last token of the value that starts here.</summary>
    public void Skip()
    {
        if (!Opens)
            return;
        while (NextInside())
            Skip();
    }

    public void Dispose() => stream.Dispose();

    private static BadInputException CutShort(string place) =>
        new(place, "The JSON stops here, before its end, so the file was cut short. Download it again.");

    private bool NextBatch()
    {
        stop.ThrowIfCancellationRequested();
        while (!Scan(isLast: false))
        {
            if (streamEnded)
                return Scan(isLast: true);
            Refill();
        }

        return true;
    }

    /// <summary>Batches the whole tokens that the buffer holds. False if there are none.</summary>
    /// <param name="isLast">Whether only an unfinished token can be left, so that any fault is a cut.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Scan(bool isLast)
    {
        var reader = new Utf8JsonReader(bytes.AsSpan(scanned..filled), isLast, state);
        next = 0;
        batched = 0;
        try
        {
            while (batched < BatchSize && reader.Read())
            {
                var quote = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? 1 : 0;
                var start = scanned + (int)reader.TokenStartIndex + quote;
                batch[batched] = new Token(reader.TokenType, reader.ValueIsEscaped, start, reader.ValueSpan.Length);
                batched++;
            }
        }
        catch (JsonException error)
        {
            var place = $"{name}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}";
            const string Why = "This is not valid JSON. Mend it here, download the file again, or export it as CSV.";
            throw isLast ? CutShort(place) : new BadInputException(place, Why);
        }

        scanned += (int)reader.BytesConsumed;
        state = reader.CurrentState;
        return batched > 0;
    }

    private void Refill()
    {
        var unfinished = filled - scanned;
        if (unfinished >= LongestTokenBytes)
        {
            throw new BadInputException(
                name,
                "A value is longer than a million characters. Look for a quote that is never closed, "
                    + "or export the calls without that column."
            );
        }

        if (unfinished == bytes.Length)
            Array.Resize(ref bytes, 2 * bytes.Length);
        bytes.AsSpan(scanned..filled).CopyTo(bytes);
        var room = bytes.AsSpan(unfinished);
        scanned = 0;
        filled = unfinished + stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        streamEnded = filled < bytes.Length;

        // Old Windows tools end a file with Ctrl-Z or NULs.
        if (streamEnded)
            filled = bytes.AsSpan(0, filled).TrimEnd("\u001A\0"u8).Length;
    }

    /// <summary>Null for text with half a character, such as a cut emoji. That stays as written.</summary>
    private int? Unescape()
    {
        var quoted = new Utf8JsonReader(bytes.AsSpan(current.Start - 1, current.Length + 2));
        quoted.Read();
        try
        {
            return quoted.CopyString(characters);
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Its place in the buffer, without any quotes.</summary>
    private readonly record struct Token(JsonTokenType Type, bool IsEscaped, int Start, int Length);
}
