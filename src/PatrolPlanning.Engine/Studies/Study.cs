using System.Text.Json;
using System.Text.Json.Nodes;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;

namespace PatrolPlanning.Engine.Studies;

/// <param name="Format">A .NET number format; one that ends in % shows a share.</param>
internal sealed record StudyColumn(string Key, string Title, string Format = "0.##");

/// <summary>What it takes to make a row the plan's next iteration: a revised plan, or a schedule for the same one.</summary>
internal sealed record Adoption(Plan? Plan = null, Schedule? Schedule = null);

internal sealed record StudyRow(object Cells, Adoption? Adoption = null);

/// <summary>A study's answer. The chart shows the column <paramref name="Value"/> for each row, named by the columns in <paramref name="Label"/>.</summary>
internal sealed record Study(
    string Finding,
    IReadOnlyList<StudyColumn> Columns,
    IReadOnlyList<JsonObject> Rows,
    IReadOnlyList<Adoption?> Adoptions,
    IReadOnlyList<string> Label,
    string Value
)
{
    public static Study Of(
        string finding,
        StudyColumn[] columns,
        IEnumerable<StudyRow> rows,
        string value,
        int labels = 1
    )
    {
        var all = rows.ToList();
        return new Study(
            finding,
            columns,
            [
                .. all.Select(row => JsonSerializer.SerializeToNode(row.Cells, JsonSerializerOptions.Web))
                    .OfType<JsonObject>(),
            ],
            [.. all.Select(row => row.Adoption)],
            [.. columns.Take(labels).Select(column => column.Key)],
            value
        );
    }

    public static string Show(JsonNode? cell, StudyColumn column) =>
        cell?.GetValueKind() switch
        {
            null => column.Key == "start" ? "none" : "–",
            JsonValueKind.Number => Words.Number(cell.GetValue<double>(), column.Format),
            JsonValueKind.True => "yes",
            JsonValueKind.False => "no",
            _ => cell.ToString(),
        };

    public string[] Show(JsonObject row) => [.. Columns.Select(column => Show(row[column.Key], column))];
}

/// <summary>What a study is asked. Each study reads only its own options, and has defaults for them.</summary>
internal sealed record StudyRequest(Plan Plan)
{
    /// <summary>The schedule in hand. Without one, the plan is solved.</summary>
    public Schedule? Schedule { get; init; }

    public IReadOnlyList<Plan> Others { get; init; } = [];

    public IReadOnlyList<ClockTime> Starts { get; init; } = [];

    public IReadOnlyList<(string Name, int[] Hours)> Meals { get; init; } = [];

    /// <summary>The values to try: targets, counts, lengths or increases.</summary>
    public IReadOnlyList<double> Values { get; init; } = [];

    public int? Cars { get; init; }

    public double? WorkHours { get; init; }

    public double? CallHours { get; init; }

    public Staffing? Staffing { get; init; }

    /// <summary>For each solve.</summary>
    public double TimeLimitSeconds { get; init; } = 20;

    public Action<string>? Progress { get; init; }

    public CancellationToken Stop { get; init; }

    /// <inheritdoc cref="SolveOptions.Abandon"/>
    public CancellationToken Abandon { get; init; }

    public SolveOptions SolveOptions =>
        new()
        {
            TimeLimitSeconds = TimeLimitSeconds,
            Stop = Stop,
            Abandon = Abandon,
        };

    public IReadOnlyList<double> ValuesOr(params double[] usual) => Values.Count > 0 ? Values : usual;
}
