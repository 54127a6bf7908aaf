using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Projections;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Views;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Studies;

internal sealed record StudyView(
    string Id,
    string PlanId,
    int Number,
    int Iteration,
    string Name,
    IReadOnlyList<string> Options,
    IReadOnlyList<PlanAt> Others,
    string Actor,
    DateTimeOffset At
)
{
    public IterationStatus Status =>
        this switch
        {
            { Result: not null } => IterationStatus.Evaluated,
            { Failure: not null } => IterationStatus.Failed,
            _ => IterationStatus.Solving,
        };

    public Study? Result { get; init; }

    public string? Failure { get; init; }

    public static string IdOf(string planId, int number) => $"{planId}/study/{number}";

    /// <summary>The newest first.</summary>
    public static async Task<Page<StudyView>> PageAsync(IQuerySession session, string planId, Paging paging)
    {
        var studies = await session.ListCheckedAsync<StudyView>(planId);
        return paging.Of([.. studies.OrderByDescending(study => study.Number)]);
    }

    /// <summary>
    /// What this plan could take from a row, counted from 0. Beside other plans, only the first row is its own.
    /// </summary>
    public Adoption? AdoptionAt(int row) => Others.Count > 0 && row > 0 ? null : Result?.Adoptions[row];
}

internal sealed class StudyProjection : MultiStreamProjection<StudyView, string>, IViewProjection<StudyView>
{
    public StudyProjection()
    {
        EventCatalog.KindsOf<StudyEvent>().ForEach(IncludeType);
        Identity<StudyEvent>(IdOf);
    }

    public string? IdOf(IEvent stored) => stored.Data is StudyEvent recorded ? IdOf(recorded) : null;

    public override StudyView? Evolve(StudyView? snapshot, string id, IEvent e) => ((StudyEvent)e.Data).Fold(snapshot);

    private static string IdOf(StudyEvent recorded) => StudyView.IdOf(recorded.PlanId, recorded.Number);
}

internal static class StudyStorage
{
    public static void AddStudies(this StoreOptions options)
    {
        options.Projections.Add(new StudyProjection(), ProjectionLifecycle.Inline);
        options.Schema.For<StudyView>().DocumentAlias("study").Duplicate(study => study.PlanId);
    }
}
