using JasperFx.Events;
using Marten;
using PatrolPlanning.Service.Core.Events;

namespace PatrolPlanning.Service.Core.Views;

/// <summary>Where a view is stored.</summary>
internal readonly record struct ViewKey(IViewProjection Projection, string Id)
{
    public static IEnumerable<ViewKey> ChangedBy(IEvent stored, IViewProjection[] projections)
    {
        foreach (var projection in projections)
        {
            if (projection.IdOf(stored) is { } id)
                yield return new ViewKey(projection, id);
        }
    }

    public static async Task<HashSet<ViewKey>> AllStoredAsync(IQuerySession session)
    {
        var keys = new HashSet<ViewKey>();
        foreach (var projection in IViewProjection.In(session.DocumentStore))
            keys.UnionWith((await projection.StoredIdsAsync(session)).Select(id => new ViewKey(projection, id)));

        return keys;
    }
}

/// <summary>Every view that one stream's events make, folded one event at a time.</summary>
internal sealed class StreamViews(IViewProjection[] projections)
{
    public Dictionary<ViewKey, object> Documents { get; } = [];

    public static FoldedStream<StreamViews> Of(IDocumentStore store, string stream)
    {
        var views = new StreamViews(IViewProjection.In(store));
        return new FoldedStream<StreamViews>(stream, (_, stored) => views.After(stored));
    }

    private StreamViews After(IEvent stored)
    {
        foreach (var key in ViewKey.ChangedBy(stored, projections))
        {
            if (key.Projection.Fold(Documents.GetValueOrDefault(key), key.Id, stored) is { } view)
                Documents[key] = view;
        }

        return this;
    }
}
