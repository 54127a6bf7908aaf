namespace PatrolPlanning.Engine.Studies;

/// <summary>The columns that are used in more than one place. A key is a cell's name in camel case.</summary>
internal static class StudyColumns
{
    public static StudyColumn Cars { get; } = new("cars", "Cars");

    public static StudyColumn CarHours { get; } = new("carHours", "Car-hours");

    public static StudyColumn Officers { get; } = new("officers", "Officers");

    public static StudyColumn Proved { get; } = new("optimal", "Proved");

    public static StudyColumn Starts { get; } = new("starts", "Starts");

    public static StudyColumn ExtraStart { get; } = new("start", "Extra start");

    public static StudyColumn WorstSlot { get; } = new("worstDelayProbability", "Worst slot", "0.0%");

    public static StudyColumn AllCallers { get; } = new("delayProbability", "All callers", "0.0%");

    public static StudyColumn MeetsTarget { get; } = new("meetsTarget", "Meets target");

    public static StudyColumn[] Costs { get; } = [Cars, CarHours, Proved];

    /// <summary>For a plan with no call data.</summary>
    public static StudyColumn[] WithoutQueue(StudyColumn[] columns) =>
        [.. columns.ExceptBy([WorstSlot.Key, AllCallers.Key, MeetsTarget.Key], column => column.Key)];
}
