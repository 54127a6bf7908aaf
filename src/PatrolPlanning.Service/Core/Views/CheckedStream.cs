using System.Collections.Immutable;
using System.Runtime.InteropServices;
using JasperFx.Events;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Views;

/// <param name="View">What the records give.</param>
/// <param name="Version">That of the last event that changed it.</param>
/// <param name="First">The record that began it, where a digest will cover that.</param>
internal sealed record CheckedView(object View, long Version, AuditRecord? First)
{
    /// <summary>Names the version of the stored row that it was last compared with.</summary>
    public string? ComparedWith { get; init; }
}

/// <summary>
/// Every view of one stream, folded from audit records that agree with their hashes, their events and their digests.
/// It never changes, so requests can share it.
/// </summary>
internal sealed record CheckedStream(string Key)
{
    public long Version { get; private init; }

    /// <summary>The length of the records behind it, as a measure of the memory that it takes.</summary>
    public long Weight { get; private init; }

    public ImmutableDictionary<ViewKey, CheckedView> Views { get; init; } = [];

    /// <exception cref="BrokenHistoryException">The records that follow are not sound.</exception>
    public async Task<CheckedStream> CatchUpAsync(Snapshot snapshot, DateTimeOffset? until = null)
    {
        var projections = IViewProjection.In(snapshot.Session.DocumentStore);
        var stream = this;
        await foreach (var record in StreamRecords.AfterAsync(snapshot.Connection, Key, Version))
        {
            if (until is null || record.Time <= until)
                stream = stream.After(record, projections);
        }

        return stream;
    }

    private CheckedStream After(AuditRecord record, IViewProjection[] projections)
    {
        try
        {
            return this with
            {
                Version = Version + 1,
                Weight = Weight + JsonMarshal.GetRawUtf8Value(record.Payload).Length,
                Views = Views.SetItems(ChangedBy(record, projections)),
            };
        }
        catch (Exception error) when (error is not BrokenHistoryException)
        {
            // A forged record can fail to load, or to follow those before it, in any way at all.
            throw new BrokenHistoryException($"Record {record.Index} cannot follow the events of {Key} before it.");
        }
    }

    private Dictionary<ViewKey, CheckedView> ChangedBy(AuditRecord record, IViewProjection[] projections)
    {
        var stored = new Event<RecordedEvent>(record.Event())
        {
            StreamKey = Key,
            Version = Version + 1,
            Timestamp = record.Time,
        };
        var changed = new Dictionary<ViewKey, CheckedView>();
        foreach (var key in ViewKey.ChangedBy(stored, projections))
        {
            var before = Views.GetValueOrDefault(key);
            if (key.Projection.Fold(before?.View, key.Id, stored) is not { } view)
                continue;

            var digested = key.Projection as IDigested;
            var first = before?.First ?? record;
            if (digested?.FaultIn(record, first, view) is { } fault)
                throw new BrokenHistoryException(fault);

            changed[key] = new CheckedView(view, stored.Version, digested is null ? null : first);
        }

        return changed;
    }
}
