using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Aggregation;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Views;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Deployments;

public sealed record Deployment(
    int Number,
    string PlanId,
    int Iteration,
    string Digest,
    DateOnly EffectiveFrom,
    string Actor,
    DateTimeOffset At,
    string Reason,
    IReadOnlyList<string> ApprovedBy
)
{
    public Signature? Cancelled { get; init; }

    public int? ReplacedBy { get; init; }

    /// <summary>It was neither cancelled nor replaced, so it is in force from its date until a later one's.</summary>
    public bool Holds => Cancelled is null && ReplacedBy is null;
}

/// <summary>A precinct's timeline of deployments, in the order they were made.</summary>
public sealed record PrecinctView(string Id, string Name, int Events, IReadOnlyList<Deployment> Deployments)
{
    private const string Prefix = "precinct:";

    public static PrecinctView Empty(string stream) => new(stream, Name: "", Events: 0, Deployments: []);

    public static async Task<PrecinctView?> FindAsync(IQuerySession session, string name) =>
        await LoadAsync(session, Prefix + name.Trim().ToLowerInvariant())
        ?? await LoadAsync(session, await KeyOfAsync(session, name));

    /// <summary>Every precinct's id, in order, from the streams and not from the stored views.</summary>
    public static Task<List<string>> IdsAsync(IQuerySession session) => Streams.KeysAsync(session, Prefix);

    /// <summary>As its events give it, whatever is stored.</summary>
    public static Task<PrecinctView?> LoadAsync(IQuerySession session, string id) =>
        session.LoadCheckedAsync<PrecinctView>(id, stream: id);

    public PrecinctView After(PrecinctEvent recorded) => recorded.Update(this with { Events = Events + 1 });

    public Deployment? Find(int number) => Deployments.FirstOrDefault(deployment => deployment.Number == number);

    public Deployment? InForce(DateOnly date) =>
        Deployments.Where(made => made.Holds && made.EffectiveFrom <= date).MaxBy(made => made.EffectiveFrom);

    /// <summary>What a new schedule is compared with: the one in force or, before any is, the first that is due.</summary>
    internal Deployment? Baseline(DateOnly today) => InForce(today) ?? Timeline().FirstOrDefault();

    /// <summary>The deployments that hold, by the date they take effect.</summary>
    public Deployment[] Timeline() => [.. Deployments.Where(made => made.Holds).OrderBy(made => made.EffectiveFrom)];

    /// <summary>The deployment that holds and comes next after this one.</summary>
    public Deployment? Successor(Deployment made) =>
        Timeline().FirstOrDefault(later => later.EffectiveFrom > made.EffectiveFrom);

    public IEnumerable<Deployment> Of(string planId, int iteration) =>
        Deployments.Where(made => made.PlanId == planId && made.Iteration == iteration);

    /// <summary>From the events stamped up to that instant.</summary>
    public async Task<PrecinctView?> AsOfAsync(IQuerySession session, DateTimeOffset instant)
    {
        var events = await session.Events.FetchStreamAsync(Id, timestamp: instant.ToUniversalTime());
        return events.Aggregate((PrecinctView?)null, Fold);
    }

    internal static PrecinctView Fold(PrecinctView? precinct, IEvent stored) =>
        (precinct ?? Empty(stored.StreamKey ?? "")).After((PrecinctEvent)stored.Data);

    internal static async Task<FoldedStream<PrecinctView>> StreamAsync(IQuerySession session, string name) =>
        new(await KeyOfAsync(session, name), Fold);

    /// <summary>
    /// The stream that a name means. It may have another spelling, from release 1.0. No more of those are made, so the
    /// answer holds without the ledger's lock.
    /// </summary>
    private static async Task<string> KeyOfAsync(IQuerySession session, string name)
    {
        var asSpelt = Prefix + name.Trim().ToLowerInvariant();
        if (await Streams.VersionAsync(session, asSpelt) > 0)
            return asSpelt;

        var keys = await Streams.KeysAsync(session, Prefix);
        return Prefix + (UnicodeNames.Find(name, keys.Select(key => key[Prefix.Length..])) ?? UnicodeNames.Key(name));
    }
}

internal sealed class PrecinctProjection : SingleStreamProjection<PrecinctView, string>, IViewProjection<PrecinctView>
{
    public PrecinctProjection() => EventCatalog.KindsOf<PrecinctEvent>().ForEach(IncludeType);

    public string? IdOf(IEvent stored) => stored.Data is PrecinctEvent ? stored.StreamKey : null;

    public override PrecinctView? Evolve(PrecinctView? snapshot, string id, IEvent e) => PrecinctView.Fold(snapshot, e);
}

internal static class DeploymentStorage
{
    public static void AddDeployments(this StoreOptions options)
    {
        options.Projections.Add(new PrecinctProjection(), ProjectionLifecycle.Inline);
        options.Schema.For<PrecinctView>().DocumentAlias("precinct");
    }
}
