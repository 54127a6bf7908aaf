using System.Text.Json;
using System.Text.Json.Nodes;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Service.Pages;

/// <summary>A plan as a form's fields and back. Each field is named by its path in the plan file, so the file's reader checks what was typed.</summary>
internal static class PlanForm
{
    private static readonly string[] Percentages =
    [
        "maxDelayProbability",
        "maxQueueProbability",
        "maxBusyShare",
        "share",
    ];
    private static readonly string[] Lists = ["starts", "tourHours", "days"];
    private static readonly string[] Parts =
    [
        "name",
        "precinct",
        "slotMinutes",
        "timeZone",
        "objective",
        "requirements",
        "constraints",
        "staffing",
    ];

    public static Dictionary<string, string> FieldsOf(Plan plan)
    {
        static IEnumerable<KeyValuePair<string, string>> Flat(string path, JsonNode? node) =>
            node switch
            {
                JsonObject parts => parts.SelectMany(part => Flat($"{path}.{part.Key}", part.Value)),
                JsonArray list when !Lists.Contains(path.Split('.')[^1]) => list.SelectMany(
                    (item, i) => Flat($"{path}.{i}", item)
                ),
                JsonArray list => [new(path, string.Join(", ", list))],
                _ =>
                [
                    new(
                        path,
                        Percentages.Contains(path.Split('.')[^1])
                            ? Words.Number((double?)node * 100 ?? 0, "0.##########")
                            : $"{node}"
                    ),
                ],
            };
        var root = JsonSerializer.SerializeToNode(plan, PlanJson.Compact);
        return Parts
            .SelectMany(part => Flat(part, root?[part]))
            .Append(new("minutes", plan.Demand.ServiceMinutes is [var minutes] ? Words.Number(minutes, "R") : ""))
            .ToDictionary();
    }

    /// <summary>Blank fields are left out, and rows that are wholly blank with them. The calls are the plan's own.</summary>
    public static Plan Read(Visit visit, Plan before)
    {
        var root = new JsonObject();
        foreach (
            var name in visit
                .Form.Fields.Select(field => field.Name)
                .Distinct()
                .Where(name => Parts.Contains(name.Split('.')[0]) && name.Length < 100 && visit[name].Length > 0)
        )
        {
            var steps = name.Split('.');
            steps[..^1]
                .Aggregate(root, (parent, step) =>
                    parent[step] as JsonObject ?? (JsonObject)(parent[step] = new JsonObject())
                )[steps[^1]] = Value(steps[^1], visit[name]);
        }

        foreach (var (part, list) in new[] { ("requirements", "overrides"), ("constraints", "tours") })
        {
            if (root[part] is JsonObject parent && parent[list] is JsonObject rows)
                parent[list] = new JsonArray([.. rows.Select(row => row.Value?.DeepClone())]);
        }

        var demand = before.Demand;
        if (visit["minutes"].Length > 0)
            demand = demand with
            {
                ServiceMinutes =
                [
                    Cells.Number(visit["minutes"])
                        ?? throw new BadInputException("Minutes on a call", "Give a number, such as 30."),
                ],
            };
        if (Cells.Number(visit["growth"]) is { } growth and not 0)
            demand = demand with
            {
                CallsPerHour =
                [
                    .. demand.CallsPerHour.Select(rate =>
                        Math.Round(rate * (1 + (Math.Clamp(growth, -1e6, 1e6) / 100)), 4)
                    ),
                ],
                Source = null,
            };
        root["demand"] = JsonSerializer.SerializeToNode(demand, PlanJson.Compact);
        return PlanFile.Read(JsonSerializer.SerializeToUtf8Bytes(root));
    }

    private static JsonNode? Value(string name, string text) =>
        name == "sameEveryDay" ? text == "true"
        : Percentages.Contains(name) && Cells.Number(text.TrimEnd('%')) is { } percent ? Math.Round(percent / 100, 12)
        : Lists.Contains(name) && !text.Equals("any", StringComparison.OrdinalIgnoreCase)
            ? new JsonArray([
                .. text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .SelectMany(Expanded)
                    .Select(item => (JsonNode?)item),
            ])
        : name == "tourHours" ? null
        : text;

    /// <summary>3-6 is 3, 4, 5 and 6.</summary>
    private static IEnumerable<string> Expanded(string item) =>
        item.Split('-', '–').Select(end => Cells.Number(end)).ToArray()
            is [>= 1 and <= 24 and var first, <= 24 and var last]
        && last >= first
            ? Enumerable.Range((int)first, (int)(last - first) + 1).Select(hour => $"{hour}")
            : [item];
}
