using System.Text.Json.Nodes;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Planning.Pages;

/// <summary>The forms' fields for priorities, cars per call, travel and response targets.</summary>
internal static class ResponseForm
{
    public const string CarsPerCall = "demand.carsPerCall";
    public const string Priorities = "demand.priorities.";
    public const string Targets = "requirements.responseTimes.";

    /// <summary>New plan's choice of no target on delay.</summary>
    public const string GoalAlone = "none";

    private static readonly string[] DemandParts = ["carsPerCall", "priorities", "travel"];

    /// <summary>Whether the path is in one of the parts of the demand that a form holds.</summary>
    public static bool Owns(string path) =>
        path.Split('.', '[') is ["demand", var part, ..] && DemandParts.Contains(part);

    public static IEnumerable<(string Path, JsonNode Value)> PartsOf(JsonNode? demand)
    {
        foreach (var part in DemandParts)
        {
            if (demand?[part] is { } value)
                yield return ($"demand.{part}", value);
        }
    }

    /// <summary>New plan's targets: the chosen one on delay, the response goal if one was typed, or both.</summary>
    public static Requirements WithGoal(Requirements chosen, PageRequest page)
    {
        var isAlone = page["target"] == GoalAlone;
        if (!isAlone && page["goalMinutes"].Length == 0 && page["goalPercent"].Length == 0)
            return chosen;

        if (
            Cells.Number(page["goalMinutes"]) is not { } minutes
            || Cells.Number(page["goalPercent"]) is not { } percent
        )
            throw new BadInputException("Response goal", "Give both the share and the minutes, such as 85 and 10.");

        if (percent is <= 0 or >= 100)
            throw new BadInputException("Response goal", "Give a share above 0 and below 100, such as 85.");

        var goal = new ResponseTarget
        {
            Priority = page["goalPriority"] is { Length: > 0 } priority ? priority : null,
            Minutes = minutes,
            Share = Percent.ShareOf(percent),
        };
        return chosen with
        {
            ResponseTimes = [goal],
            MaxDelayProbability = isAlone ? null : chosen.MaxDelayProbability,
        };
    }
}
