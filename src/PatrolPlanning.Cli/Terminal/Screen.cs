using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Cli.Terminal;

/// <summary>Standard output and error. Colour is for terminals only, and never carries a meaning alone.</summary>
internal static class Screen
{
    private const int Width = 100;

    private static readonly bool Plain =
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        || Environment.GetEnvironmentVariable("TERM") == "dumb";

    public static bool CanRedraw => !Console.IsErrorRedirected && !Plain;

    public static string Bold(string text) => Styled("1", text);

    public static string Good(string text) => Styled("32", text);

    public static string Bad(string text) => Styled("31", text);

    public static void Error(string message) => Console.Error.WriteLine("error: " + Spelling.Plain(message));

    public static void Warning(string message) => Console.Error.WriteLine("warning: " + Spelling.Plain(message));

    public static void Json<T>(T value) => Console.Out.Write(JsonSerializer.Serialize(value, PlanJson.Indented) + "\n");

    public static void Heading(string text) => Console.WriteLine("\n" + Bold(Spelling.Plain(text)));

    /// <summary>Wraps at spaces, and hangs later lines under the first one's text.</summary>
    public static void Paragraph(string text, string lead = "")
    {
        var line = lead;
        foreach (var word in Spelling.Plain(text).Split(' '))
        {
            if (line.Length > lead.Length && line.Length + word.Length > Width)
            {
                Console.WriteLine(line.TrimEnd());
                line = new string(' ', lead.Length);
            }

            line += word + " ";
        }

        Console.WriteLine(line.TrimEnd());
    }

    /// <summary>Columns of numbers are set to the right. The last column is not padded, so it may hold colour.</summary>
    public static void Table(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        var body = rows.ToList();
        var widths = header
            .Select((title, i) => body.Select(row => row[i].Length).Append(title.Length).Max())
            .ToArray();
        var numeric = header
            .Select((_, i) => body.All(row => row[i].All(c => char.IsAsciiDigit(c) || ".,%+-±–".Contains(c))))
            .ToArray();
        string Line(IReadOnlyList<string> cells) =>
            (
                "  "
                + string.Join(
                    "  ",
                    cells.Select(
                        (cell, i) =>
                            numeric[i] ? cell.PadLeft(widths[i])
                            : i == cells.Count - 1 ? cell
                            : cell.PadRight(widths[i])
                    )
                )
            ).TrimEnd();
        Console.WriteLine(string.Join('\n', body.Prepend(header).Select(Line)));
    }

    private static string Styled(string code, string text) =>
        Plain || Console.IsOutputRedirected ? text : $"\e[{code}m{text}\e[0m";
}
