namespace PatrolPlanning.Engine.Evaluation;

/// <summary>Why a slot has more or fewer cars than Erlang C asks: its name in a result, and its wording.</summary>
internal sealed record GapCause(string Name, string Side, string Why)
{
    public static GapCause CarriedOver { get; } =
        More("carriedOver", "because calls carried over from the time before are still being served");

    public static GapCause WorksAhead { get; } =
        More("worksAhead", "to clear calls that would carry over into the time after");

    public static GapCause QuietBefore { get; } =
        Fewer("quietBefore", "because few calls carry over from the time before");

    public static GapCause Short { get; } = Fewer("short", "and the target is missed");

    public static GapCause Meal { get; } = More("meal", "because the tour needs the cars to cover its meals");

    public static GapCause WholeTour { get; } =
        More("wholeTour", "because a tour that other hours need cannot be split");

    public static GapCause Spare { get; } = More("spare", "on tours that could spare a car in every hour");

    /// <summary>In the order of their notes.</summary>
    public static IReadOnlyList<GapCause> All { get; } =
    [CarriedOver, WorksAhead, QuietBefore, Short, Meal, WholeTour, Spare];

    private static GapCause More(string name, string why) => new(name, "more", why);

    private static GapCause Fewer(string name, string why) => new(name, "fewer", why);
}
