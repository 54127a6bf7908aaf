using System.Text.Json.Serialization;

namespace PatrolPlanning.Engine.Plans;

/// <summary>
/// The service that every slot must give. At least one target is needed, and all that are set must hold.
/// </summary>
public sealed record Requirements
{
    public Basis Basis { get; init; } = Basis.SlotAverage;

    /// <summary>The chance that every car is busy.</summary>
    public double? MaxDelayProbability { get; init; }

    /// <summary>The chance that a call is waiting.</summary>
    public double? MaxQueueProbability { get; init; }

    public double? MaxMeanQueue { get; init; }

    public double? MinFreeCars { get; init; }

    /// <summary>Mean busy cars over cars on duty.</summary>
    public double? MaxBusyShare { get; init; }

    public AnswerWithin? AnswerWithin { get; init; }

    public int MinCars { get; init; } = 1;

    public IReadOnlyList<RequirementOverride> Overrides { get; init; } = [];

    /// <summary>Every target, in the order in which they are read and reported.</summary>
    internal static IReadOnlyList<TargetKind> Kinds { get; } =
    [
        new DelayTarget(),
        new QueueTarget(),
        new MeanQueueTarget(),
        new FreeCarsTarget(),
        new BusyShareTarget(),
        new AnswerWithinTarget(),
    ];

    /// <summary>Every target, with the named ones first, for where another order shows in a result.</summary>
    internal static TargetKind[] KindsLedBy(params string[] names) =>
        [.. names.Select(name => Kinds.Single(kind => kind.Name == name)).Union(Kinds)];
}

/// <summary>Where the targets must hold.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Basis>))]
public enum Basis
{
    /// <summary>In each slot taken alone, by Erlang C: the report's method.</summary>
    [JsonStringEnumMemberName("steadyState")]
    SteadyState,

    /// <summary>On each slot's average under the time-dependent model.</summary>
    [JsonStringEnumMemberName("slotAverage")]
    SlotAverage,

    /// <summary>At every instant under the time-dependent model.</summary>
    [JsonStringEnumMemberName("everyMoment")]
    EveryMoment,
}

/// <summary>That share of calls gets a car within that time, the cars on duty at its arrival staying on.</summary>
public sealed record AnswerWithin(double Minutes, double Share);

/// <summary>
/// Police judgment: these slots need that many cars, and their targets are waived. The span starts on each of
/// <paramref name="Days"/> (every day if null), may pass midnight, and leaves out <paramref name="To"/>.
/// Equal ends mean 24 hours.
/// </summary>
public sealed record RequirementOverride(
    ClockTime From,
    ClockTime To,
    int Cars,
    string Reason,
    IReadOnlyList<Weekday>? Days = null
)
{
    internal IEnumerable<int> Slots(Cycle cycle)
    {
        var minutes = To == From ? ClockTime.MinutesPerDay : To.Since(From);
        var length = minutes / cycle.SlotMinutes;
        var days = Days?.Select(day => (int)day) ?? Enumerable.Range(0, cycle.Days);
        return days.SelectMany(day => cycle.Run(cycle.SlotAt(day, From), length));
    }
}
