using Marten;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Views;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Deployments;

internal sealed record ScheduleInForce(
    string Precinct,
    DateOnly On,
    string PlanId,
    int Iteration,
    string Name,
    Deployment Deployment,
    ApprovalState Approval,
    PlanResult Result
)
{
    /// <summary>The date's day of the squads' cycle, from 1.</summary>
    public int? CycleDay { get; init; }

    /// <summary>Those that start on the date.</summary>
    public IReadOnlyList<ScheduledTour>? Tours { get; init; }

    /// <summary>Those that start a tour on the date.</summary>
    public IReadOnlyList<SquadAtWork>? Squads { get; init; }

    public static async Task<ScheduleInForce?> TodayAsync(
        IQuerySession session,
        PrecinctView? precinct,
        TimeProvider clock
    ) => await OnAsync(session, precinct, await PrecinctDates.TodayAsync(session, precinct, inHand: null, clock));

    public static string Mismatch(PrecinctView precinct, Deployment deployment) =>
        $"Deployment {deployment.Number} in precinct {precinct.Name} does not have the digest of iteration "
        + $"{IterationView.IdOf(deployment.PlanId, deployment.Iteration)}.";

    /// <exception cref="BrokenHistoryException">What is recorded is not what was deployed.</exception>
    public static async Task<ScheduleInForce?> OnAsync(IQuerySession session, PrecinctView? precinct, DateOnly date)
    {
        if (precinct?.InForce(date) is not { } deployment)
            return null;

        var view = await IterationView.LoadAsync(session, deployment.PlanId, deployment.Iteration);
        if (view?.Result is not { } result || view.Digest != deployment.Digest)
        {
            StreamMemory.Of(session.DocumentStore).Suspect(precinct.Id);
            StreamMemory.Of(session.DocumentStore).Suspect(deployment.PlanId);
            throw new BrokenHistoryException(Mismatch(precinct, deployment));
        }

        var day = CycleDates.DayIndex(view.Plan, deployment, date);
        return new ScheduleInForce(
            precinct.Name,
            date,
            view.PlanId,
            view.Iteration,
            view.Plan.Name,
            deployment,
            view.Approval,
            result.WithOverriddenMisses(view.Plan.Requirements)
        )
        {
            CycleDay = view.Plan.HasSquads ? day + 1 : null,
            Tours = result.Tours?.Where(tour => tour.DayIndex == day).ToList(),
            Squads = result.Squads is { } squads ? SquadAtWork.On(day, view.Plan, squads) : null,
        };
    }
}
