using System.Text.Json.Nodes;

namespace PatrolPlanning.Service.Features.Planning.Pages;

/// <summary>The forms' fields for priorities, cars per call, travel and response targets.</summary>
internal static class ResponseForm
{
    public const string CarsPerCall = "demand.carsPerCall";
    public const string Priorities = "demand.priorities.";
    public const string Targets = "requirements.responseTimes.";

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
}
