using System.Text.RegularExpressions;

namespace PatrolPlanning.Architecture.Tests;

/// <summary>The formatter folds code, but not comments, strings or Razor.</summary>
public partial class LineLengthTests
{
    private const int Columns = 120;
    private const double MostLongShare = 0.02;

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    public void Few_lines_are_long(string folder)
    {
        var lines = Sources
            .Under(folder)
            .SelectMany(file => File.ReadLines(Repository.PathOf($"{folder}/{file}")), (file, text) => (file, text))
            .Where(line => !BlankBraceOrUsing().IsMatch(line.text))
            .ToList();
        var tooLong = lines.FindAll(line => line.text.Length > Columns);
        var worstFiles = tooLong.CountBy(line => line.file).OrderByDescending(file => file.Value).Take(10);

        Assert.True(
            tooLong.Count < MostLongShare * lines.Count,
            $"{tooLong.Count} of {lines.Count} lines pass {Columns} columns. Most are in:\n"
                + string.Join('\n', worstFiles.Select(file => $"{file.Key}: {file.Value}"))
        );
    }

    [GeneratedRegex(@"^[\s{}()\[\];,]*$|^(global |@)?using (static )?[\w.]+( = .+)?;?$")]
    private static partial Regex BlankBraceOrUsing();
}
