namespace PatrolPlanning.Engine.Plans;

/// <summary>Response times as a council would hear them.</summary>
internal static class ResponseWords
{
    /// <summary>"priority 1 calls", or "all calls".</summary>
    public static string Calls(string? priority) => priority is null ? "all calls" : $"priority {priority} calls";

    public static string InTime(string? priority, double minutes, double share) =>
        $"the target of {Words.Percent(share, "0.####")} of {Calls(priority)} reached within "
        + $"{Words.Count(minutes, "minute")}";

    public static string Mean(string? priority, double minutes) =>
        $"the target of {Words.Count(minutes, "minute")} on average to reach {Calls(priority)}";
}
