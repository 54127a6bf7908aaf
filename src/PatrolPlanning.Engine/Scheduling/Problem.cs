using MathNet.Numerics;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// One question for the search: the cheapest roster that meets a goal within constraints, or just any such roster.
/// </summary>
internal sealed record Problem(TourMenu Menu, Constraints Constraints, Goal Goal)
{
    public const long NoCeiling = long.MaxValue / 4;

    /// <summary>In the menu's units.</summary>
    public long MaxPaidTime { get; init; } = NoCeiling;

    public bool AnyWillDo { get; init; }

    /// <summary>
    /// Rosters from each of which the answer must differ, by moving <see cref="CarsToMove"/> cars to other tours.
    /// </summary>
    public IReadOnlyList<Roster> Unlike { get; init; } = [];

    /// <summary>A twelfth of the cars, so that an alternative is more than a nudge.</summary>
    public long CarsToMove => Math.Max(1, Unlike[0].Cars / 12);

    public TourChoice[][] Groups => SameEveryDayConstraint.Groups(Menu, Constraints);

    /// <summary>Every cost is a multiple of this, so bounds round up to it (the report's Appendix A).</summary>
    public long CostStep => Groups.Select(CostOf).Aggregate(Euclid.GreatestCommonDivisor);

    /// <summary>The highest cost that the constraints allow.</summary>
    public long Ceiling
    {
        get
        {
            if (Constraints.MaxCars is not { } cars)
                return Math.Min(MaxPaidTime, NoCeiling);
            return CountsCars ? cars : Math.Min(MaxPaidTime, (long)cars * Menu.Tours.Max(tour => tour.Length));
        }
    }

    // Where hours do not matter, counting cars gives the sharper bound against maxCars.
    private bool CountsCars => AnyWillDo && MaxPaidTime == NoCeiling;

    public long CostOf(TourChoice[] group) => group.Length * (CountsCars ? 1L : group[0].Length);

    public long CostOf(Roster roster) => CountsCars ? roster.Cars : roster.PaidTime;

    public StartSets StartSets() => new(Menu, Goal.Floors, Constraints.Tours);

    public Problem WithMaxStartTimes(int? most) =>
        this with
        {
            Constraints = Constraints with { MaxStartTimes = most },
        };

    /// <summary>Tests all but the goal, for a roster that was made without the solver.</summary>
    public bool Allows(Roster roster) =>
        CostOf(roster) <= Ceiling
        && Constraints.Set(Constraints.Kinds).All(set => set.Kind.Allows(roster, set.Value))
        && Unlike.All(other => CarsMoved(other, roster) >= CarsToMove);

    private static int CarsMoved(Roster from, Roster to) =>
        from.Running.Sum(tour => Math.Max(0, from.CarsOn(tour) - to.CarsOn(tour)));
}
