using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Features.Approval;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>Holds each step of an approval against the rules of the release that recorded it.</summary>
internal sealed class ReviewReplay(Releases releases)
{
    private readonly List<Contribution> contributions = [];
    private readonly Dictionary<int, (Plan Plan, ScheduleSolved Solved)> answers = [];

    public void Take(IterationBegun begun) => contributions.Add(Contribution.Of(begun));

    public void Take(Plan plan, ScheduleSolved solved) => answers[solved.Iteration] = (plan, solved);

    public Refusal? Refuse(ReviewStep step, PlanView plan, IEnumerable<PrecinctView> precincts)
    {
        if (plan.Find(step.Iteration) is not { } iteration)
            return Refusal.NotFound("such iteration");

        if (step.Refuse(plan, iteration) is { } refusal)
            return refusal;

        return step switch
        {
            _ when releases.IsFirst => null,
            { Rules: null } => Refusal.Conflict("It claims the first release's rules, after a later one was in use."),
            Approved when AuthorsOf(step.Iteration).Contains(step.Actor) => ApprovalRules.OwnWork,
            Revoked revoked => precincts.Select(revoked.RefuseIn).FirstOrDefault(found => found is not null),
            _ => null,
        };
    }

    /// <summary>As far as this plan shows. Authors from other plans are on the submission's record.</summary>
    private List<string> AuthorsOf(int iteration)
    {
        var candidate = contributions[iteration - 1];
        if (answers.TryGetValue(iteration, out var answer))
            candidate = candidate.AnsweredBy(answer.Plan, answer.Solved);
        return Authorship.Of(candidate, contributions);
    }
}
