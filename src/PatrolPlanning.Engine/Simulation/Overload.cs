using PatrolPlanning.Engine.Evaluation;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>The ways in which a run finds that it could never end.</summary>
internal static class Overload
{
    public static NoScheduleException Foreseen() =>
        Saying(
            "The schedule is overloaded: these calls take more car time than it has, "
                + "so the queue grows without end. Add cars."
        );

    public static NoScheduleException Observed() =>
        Saying("With these options the schedule is overloaded, and its queue grows without end. Add cars.");

    public static NoScheduleException NoCars() =>
        Saying("The schedule has no cars, so no call is ever answered. Add cars.");

    private static NoScheduleException Saying(string message) =>
        new(new NoSchedule(NoScheduleKind.Overloaded, message, [], []));
}
