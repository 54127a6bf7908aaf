namespace PatrolPlanning.Files.Reading;

/// <summary>How a message names a row, so that a person can find it in the file.</summary>
/// <param name="MadeUp">The rows that come first and are not in the file, such as a header made of JSON keys.</param>
internal sealed record RowNaming(string Noun, int MadeUp)
{
    public static RowNaming Lines { get; } = new("line", MadeUp: 0);

    public string Of(long line) => $"{Noun} {line - MadeUp}";
}
