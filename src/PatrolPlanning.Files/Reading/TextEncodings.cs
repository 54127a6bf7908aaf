using System.Text;
using System.Text.Unicode;

namespace PatrolPlanning.Files.Reading;

/// <summary>The one place that decides how a file's bytes are text.</summary>
internal static class TextEncodings
{
    public static Encoding Windows1252 { get; } =
        CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    /// <summary>
    /// By the byte-order mark; else by where the zero bytes fall; else UTF-8 if it is valid, and Windows-1252 if not.
    /// </summary>
    /// <param name="whole">Whether the head is all of the file.</param>
    public static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head, bool whole)
    {
        switch (head)
        {
            case [0xEF, 0xBB, 0xBF, ..]:
                return (Encoding.UTF8, 3);
            case [0xFF, 0xFE, 0, 0, ..]:
                return (Encoding.UTF32, 4);
            case [0, 0, 0xFE, 0xFF, ..]:
                return (new UTF32Encoding(bigEndian: true, byteOrderMark: true), 4);
            case [0xFF, 0xFE, ..]:
                return (Encoding.Unicode, 2);
            case [0xFE, 0xFF, ..]:
                return (Encoding.BigEndianUnicode, 2);
            case [not 0, 0, not 0, 0, ..]:
                return (Encoding.Unicode, 0);
            case [0, not 0, 0, not 0, ..]:
                return (Encoding.BigEndianUnicode, 0);
        }

        // A part of a file may end in the middle of a character, so it is judged up to its last ASCII byte.
        var lastAscii = head.LastIndexOfAnyInRange((byte)0, (byte)0x7F);
        var complete = whole ? head : head[..(lastAscii + 1)];
        return (Utf8.IsValid(complete) ? Encoding.UTF8 : Windows1252, 0);
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var (encoding, markLength) = Detect(bytes, whole: true);
        return encoding.GetString(bytes[markLength..]).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
    }
}
