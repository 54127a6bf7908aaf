using PatrolPlanning.Service.Features.Checks;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>Derives a check against new calls again, from the rates that it recorded.</summary>
internal static class RederiveCheck
{
    private const int MostDifferencesShown = 4;

    public static void Of(
        ScheduleChecked made,
        IterationView iteration,
        IEnumerable<PrecinctView> precincts,
        Findings findings,
        CancellationToken cancel
    )
    {
        var deployments = precincts.SelectMany(precinct => precinct.Deployments);
        findings.Require(
            deployments.Any(each => each.Holds && each.Number == made.Deployment && each.Iteration == made.Iteration),
            "The schedule that was checked had not been deployed."
        );

        var again = made.Again(iteration, cancel);
        var differing = Figures.Differences(made.Result, again, "result").Take(MostDifferencesShown).ToList();
        findings.Require(
            differing.Count == 0,
            $"Checked again, the result differs: {string.Join("; ", differing)}.",
            "Checked again from the recorded rates: the same answer. Single calls are not kept, and were not replayed."
        );
    }
}
