using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Core.Views;
using PatrolPlanning.Service.Features.Deployments;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>Checks one stream and its views, and that what a precinct deployed is still what its plan holds.</summary>
internal static class StreamCheck
{
    private const string Submissions = """
        select count(*) from patrol.mt_events
        where stream_id = $1 and type = 'Submitted' and data ->> 'iteration' = $2 and data ->> 'digest' = $3
        """;

    public static async Task<List<string>> FaultsAsync(Snapshot snapshot, string key)
    {
        try
        {
            var stream = await new CheckedStream(key).CatchUpAsync(snapshot);
            return
            [
                .. await OfChangesAsync(snapshot, stream, after: 0),
                .. await ViewCheck.StraysInAsync(snapshot, stream),
            ];
        }
        catch (BrokenHistoryException broken)
        {
            return [broken.Fault];
        }
    }

    /// <summary>What is wrong with the views that the events after that version changed.</summary>
    public static async Task<List<string>> OfChangesAsync(Snapshot snapshot, CheckedStream stream, long after) =>
        [.. await ViewCheck.DifferingAsync(snapshot, stream, after), .. await MisdeployedAsync(snapshot, stream)];

    /// <summary>
    /// The plan's own check ties a submission's digest to the iteration, and its event is small to read.
    /// </summary>
    private static async Task<List<string>> MisdeployedAsync(Snapshot snapshot, CheckedStream stream)
    {
        var faults = new List<string>();
        foreach (var precinct in stream.Views.Values.Select(folded => folded.View).OfType<PrecinctView>())
        {
            foreach (var made in precinct.Deployments)
            {
                object[] values = [made.PlanId, $"{made.Iteration}", made.Digest];
                if (await snapshot.Connection.ValueAsync<long>(Submissions, values) == 0)
                    faults.Add(ScheduleInForce.Mismatch(precinct, made));
            }
        }

        return faults;
    }
}
