using System.Text.Json.Serialization;

namespace PatrolPlanning.Engine.Plans;

/// <summary>What a planner asks for: a precinct's calls, the service to give, and the tours allowed.</summary>
public sealed record Plan
{
    private readonly int? slotMinutes;

    public string Name { get; init; } = "Untitled plan";

    /// <summary>Where the schedule is deployed. A plan without one can be solved but not deployed.</summary>
    public string? Precinct { get; init; }

    /// <summary>60, 30 or 15. If not given, the coarsest on which all the plan's times fall, or else 15.</summary>
    public int SlotMinutes
    {
        get => slotMinutes ?? PlanGrid.CoarsestSlot(this) ?? PlanGrid.FinestSlot;
        init => slotMinutes = value;
    }

    /// <summary>An IANA name, for dated calendars.</summary>
    public string? TimeZone { get; init; }

    public Objective Objective { get; init; }

    /// <summary><see cref="Demand.None"/> where there is no call data.</summary>
    public required Demand Demand { get; init; }

    public required Requirements Requirements { get; init; }

    public required Constraints Constraints { get; init; }

    public Staffing? Staffing { get; init; }

    internal bool HasCalls => !Demand.IsNone;

    internal Cycle Cycle => new(HasCalls ? Demand.Days : PlanGrid.DaysWithoutCalls(this), SlotMinutes);
}

[JsonConverter(typeof(JsonStringEnumConverter<Objective>))]
public enum Objective
{
    [JsonStringEnumMemberName("fewestCarHours")]
    FewestCarHours,

    /// <summary>The lowest worst-slot delay probability, on the plan's basis, within the plan's maxCars.</summary>
    [JsonStringEnumMemberName("bestService")]
    BestService,
}

/// <summary>
/// Turns car-hours into officers. Duty hours are what one officer really works in a year, after leave.
/// </summary>
public sealed record Staffing(double OfficersPerCar, double DutyHoursPerOfficerYear)
{
    // Keeps rounding error from adding an officer.
    private const double Rounding = 1e-9;

    internal double OfficerYears(double carHours, int days) =>
        carHours * 365 / days * OfficersPerCar / DutyHoursPerOfficerYear;

    internal int Officers(double carHours, int days) => (int)Math.Ceiling(OfficerYears(carHours, days) - Rounding);
}
