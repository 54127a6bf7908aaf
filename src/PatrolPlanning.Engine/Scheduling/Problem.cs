using MathNet.Numerics;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>One question for the search: the cheapest roster that meets a goal within constraints, or just any such roster.</summary>
internal sealed record Problem(TourMenu Menu, Constraints Constraints, Goal Goal)
{
    public const long NoCeiling = long.MaxValue / 4;

    public long MaxCarSlots { get; init; } = NoCeiling;

    public bool AnyWillDo { get; init; }

    /// <summary>Rosters from each of which the answer must differ, by moving <see cref="CarsToMove"/> cars to other tours.</summary>
    public IReadOnlyList<Roster> Unlike { get; init; } = [];

    public long CarsToMove => Math.Max(1, Unlike[0].Cars / 12);

    public TourChoice[][] Groups => Menu.Groups(Constraints);

    /// <summary>Every cost is a multiple of this, so bounds round up to it (the report's Appendix A).</summary>
    public long CostStep => Groups.Select(CostOf).Aggregate(Euclid.GreatestCommonDivisor);

    /// <summary>The highest cost that the constraints allow.</summary>
    public long Ceiling =>
        CountsCars
            ? Constraints.MaxCars ?? NoCeiling
            : Math.Min(MaxCarSlots, Constraints.MaxCars * (long)Menu.Tours.Max(tour => tour.Length) ?? NoCeiling);

    // Where hours do not matter, counting cars gives the sharper bound against maxCars.
    private bool CountsCars => AnyWillDo && MaxCarSlots == NoCeiling;

    public long CostOf(TourChoice[] group) => group.Length * (CountsCars ? 1L : group[0].Length);

    public long CostOf(Roster roster) => CountsCars ? roster.Cars : roster.CarSlots;

    /// <summary>The limits that adding cars can break.</summary>
    public bool Allows(Roster roster) =>
        CostOf(roster) <= Ceiling
        && !(roster.Cars > Constraints.MaxCars)
        && !(roster.Out.Max() > Constraints.MaxCarsAtOnce)
        && !(roster.StartTimes > Constraints.MaxStartTimes)
        && Unlike.All(other =>
            other.Running.Sum(tour => Math.Max(0, other.CarsOn(tour) - roster.CarsOn(tour))) >= CarsToMove
        );
}
