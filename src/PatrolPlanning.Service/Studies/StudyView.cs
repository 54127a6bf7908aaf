using JasperFx.Events;
using Marten.Events.Projections;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Studies;

/// <summary>On the plan's stream. A study's number is the version of the event that asked for it.</summary>
internal abstract record StudyEvent(int Number, string Name) : Recorded;

internal sealed record StudyRequested(
    int Number,
    string Name,
    IReadOnlyList<string> Options,
    IReadOnlyList<PlanAt> Others
) : StudyEvent(Number, Name);

internal sealed record StudyRecorded(int Number, string Name, Study Result, string EngineVersion)
    : StudyEvent(Number, Name);

internal sealed record StudyFailed(int Number, string Name, string Message) : StudyEvent(Number, Name);

internal sealed record PlanAt(string PlanId, int Iteration);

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
        Result is not null ? IterationStatus.Evaluated
        : Failure is not null ? IterationStatus.Failed
        : IterationStatus.Solving;

    public Study? Result { get; init; }

    public string? Failure { get; init; }

    public static string IdOf(string planId, int number) => $"{planId}/study/{number}";

    public static StudyView Fold(StudyView? view, StudyEvent recorded) =>
        (view, recorded) switch
        {
            (_, StudyRequested asked) => new StudyView(
                IdOf(asked.PlanId, asked.Number),
                asked.PlanId,
                asked.Number,
                asked.Iteration,
                asked.Name,
                asked.Options,
                asked.Others,
                asked.Actor,
                asked.At
            ),
            (not null, StudyRecorded done) => view with { Result = done.Result },
            (not null, StudyFailed failed) => view with { Failure = failed.Message },
            _ => throw new InvalidOperationException("The study was never asked for."),
        };
}

internal sealed class StudyProjection : MultiStreamProjection<StudyView, string>
{
    public StudyProjection()
    {
        EventNames.OfPlans.Where(type => type.IsAssignableTo(typeof(StudyEvent))).ToList().ForEach(IncludeType);
        Identity<StudyEvent>(recorded => StudyView.IdOf(recorded.PlanId, recorded.Number));
    }

    public override StudyView? Evolve(StudyView? snapshot, string id, IEvent e) =>
        StudyView.Fold(snapshot, (StudyEvent)e.Data);
}
