using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Storage;

/// <summary>Where a view is stored.</summary>
internal readonly record struct ViewKey(string Table, string Id);

/// <summary>Every view that one stream's events make, folded one event at a time.</summary>
internal sealed class StreamViews(string stream)
{
    private long version;

    public static IReadOnlyList<string> Tables { get; } =
    ["plan", "listing", "iteration", "history", "precinct", "study"];

    public Dictionary<ViewKey, object> Documents { get; } = [];

    public static FoldedStream<StreamViews> Of(string stream) =>
        new(stream, (views, recorded) => (views ?? new StreamViews(stream)).After(recorded));

    private StreamViews After(Recorded recorded)
    {
        version++;
        if (recorded is ScheduleDeployed or DeploymentCancelled)
        {
            Update<PrecinctView>("precinct", stream, view => PrecinctView.Fold(stream, view, recorded));
            return this;
        }

        var planId = recorded.PlanId;
        var iterationId = IterationView.IdOf(planId, recorded.Iteration);
        Update<PlanView>("plan", planId, view => PlanView.Fold(view, recorded));
        Update<PlanListing>("listing", planId, view => PlanListing.Fold(view, recorded));
        Update<IterationView>("iteration", iterationId, view => IterationView.Fold(view, recorded));
        if (recorded is StudyEvent study)
            Update<StudyView>("study", StudyView.IdOf(planId, study.Number), view => StudyView.Fold(view, study));
        var entry = HistoryEntry.Of(recorded, version);
        Documents[new ViewKey("history", entry.Id)] = entry;
        return this;
    }

    private void Update<T>(string table, string id, Func<T?, T> fold)
        where T : class
    {
        var key = new ViewKey(table, id);
        Documents[key] = fold(Documents.GetValueOrDefault(key) as T);
    }
}
