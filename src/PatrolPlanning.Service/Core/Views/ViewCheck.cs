using System.Text.Json;
using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Views;

/// <summary>
/// Holds the stored views against their events. A view is compared as it would be served, after loading, so one that
/// was stored before a field with a default was added still agrees.
/// </summary>
internal static class ViewCheck
{
    /// <summary>Adds a fault for each stored view that its events do not give, and counts the streams.</summary>
    public static async Task<int> CompareAsync(IQuerySession session, List<string> faults)
    {
        var strays = await ViewKey.AllStoredAsync(session);
        var streams = await Streams.KeysAsync(session);
        foreach (var stream in streams)
        {
            var views = await StreamViews.Of(session.DocumentStore, stream).CatchUpAsync(session);
            foreach (var (key, expected) in views?.Documents ?? [])
            {
                strays.Remove(key);
                if (await IsStoredAsync(session, key, expected))
                    continue;

                faults.Add(
                    $"The {NameOf(session, key)} view {key.Id} is not what its events give. "
                        + "`patrol db rebuild` makes it again."
                );
            }
        }

        var kindsOfStray = strays.Select(key => NameOf(session, key)).Distinct();
        faults.AddRange(kindsOfStray.Select(name => $"There is a {name} view with no events behind it."));
        return streams.Count;
    }

    private static async Task<bool> IsStoredAsync(IQuerySession session, ViewKey key, object expected)
    {
        try
        {
            var stored = await key.Projection.LoadAsync(session, key.Id);
            return JsonElement.DeepEquals(Json(stored), Json(expected));
        }
        catch (Exception error) when (!Outage.Is(error))
        {
            // An edited view can fail to load, or to give its computed fields, in any way at all.
            return false;
        }
    }

    private static JsonElement Json(object? view) => JsonSerializer.SerializeToElement(view, PlanJson.Compact);

    private static string NameOf(IQuerySession session, ViewKey key) =>
        session.DocumentStore.Options.FindOrResolveDocumentType(key.Projection.ViewType).Alias;
}
