using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>A schedule that the solver chose, with what it proved about it.</summary>
public sealed record Solution(Schedule Schedule, Proof Proof);
