using Google.OrTools.Sat;
using PatrolPlanning.Engine.Scheduling;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Tours that share one count of cars, and the most that the count can be.</summary>
internal sealed record TourGroup(TourChoice[] Tours, LinearExpr Cars, long Most)
{
    public int StartTime => Tours[0].StartTime;
}

/// <summary>The integer program as a constraint sees it.</summary>
/// <param name="Floors">The fewest cars that each slot needs on duty.</param>
/// <param name="CarsOut">The cars out in each slot, those at a meal included.</param>
internal sealed record TourVariables(
    CpModel Model,
    TourMenu Menu,
    int[] Floors,
    IReadOnlyList<TourGroup> Groups,
    IReadOnlyList<LinearExpr> CarsOut
);
