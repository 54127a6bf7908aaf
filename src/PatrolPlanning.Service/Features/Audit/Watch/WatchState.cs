using System.Text.Json;
using System.Text.Json.Serialization;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Json;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Features.Audit.Watch;

[JsonConverter(typeof(CamelCaseEnum<PartKind>))]
internal enum PartKind
{
    LogBlock,
    LogEnd,
    Stream,
    StreamlessViews,
    Accounts,
}

/// <summary>A piece of the audit check that can run, fail and be mended by itself.</summary>
internal sealed record Part(PartKind Kind, string Stream = "", long Block = 0)
{
    public string Name() =>
        Kind switch
        {
            PartKind.LogBlock => $"Block {Block} of the log",
            PartKind.LogEnd => "The log's end",
            PartKind.Stream => $"Stream {Stream}",
            PartKind.StreamlessViews => "The list of views",
            _ => "The list of accounts",
        };
}

internal sealed record FailingPart(Part Part, IReadOnlyList<string> Faults, DateTimeOffset Since);

/// <summary>How far the round of older data has come.</summary>
internal sealed record Round(long NextBlock = 0, string LastStream = "");

/// <summary>
/// Where the service's own audit check stands: one row that all processes share. A process replaces it only if it is
/// still the one that it read, so none needs a lock, and one that was paused undoes nothing.
/// </summary>
internal sealed record WatchState
{
    private const string Read = "select turn, state from patrol.audit_watch";

    private const string Replace = """
        insert into patrol.audit_watch as stored (turn, state) values ($1 + 1, $2)
        on conflict (only_row) do update set turn = excluded.turn, state = excluded.state where stored.turn = $1
        returning true
        """;

    [JsonIgnore]
    public long Turn { get; private init; }

    public DateTimeOffset? CheckedAt { get; init; }

    public long RecordsChecked { get; init; }

    public Round Round { get; init; } = new();

    public DateTimeOffset? RoundEndedAt { get; init; }

    public IReadOnlyList<FailingPart> Failing { get; init; } = [];

    /// <summary>The faults that the log has been told of and that still stand.</summary>
    public IReadOnlyList<string> Recorded { get; init; } = [];

    public static async Task<WatchState> LoadAsync(NpgsqlConnection connection)
    {
        var rows = await connection.ListAsync(Read, row => Parse(row.GetString(1)) with { Turn = row.GetInt64(0) });
        return rows.FirstOrDefault() ?? new WatchState();
    }

    /// <summary>Null if another process has moved it on since it was read.</summary>
    public async Task<WatchState?> TrySaveAsync(NpgsqlConnection connection)
    {
        var isSaved = await connection.ValueAsync<bool>(
            Replace,
            Turn,
            JsonSerializer.Serialize(this, PlanJson.Compact)
        );
        return isSaved ? this with { Turn = Turn + 1 } : null;
    }

    public List<string> Faults() => [.. Failing.SelectMany(part => part.Faults).Distinct()];

    public AuditCheckReport Report()
    {
        var unfailed = CheckedAt is null ? AuditCheckStatus.Pending : AuditCheckStatus.Passing;
        var status = Failing.Count > 0 ? AuditCheckStatus.Failed : unfailed;
        return new AuditCheckReport(status, [.. Faults().Order(StringComparer.Ordinal)])
        {
            FailingSince = Failing.Min(part => (DateTimeOffset?)part.Since),
            CheckedAt = CheckedAt,
            RecordsChecked = RecordsChecked,
            RoundEndedAt = RoundEndedAt,
        };
    }

    /// <summary>A row that was spoilt only makes the check start again.</summary>
    private static WatchState Parse(string text)
    {
        try
        {
            var state = JsonSerializer.Deserialize<WatchState>(text, Evidence.Json);
            return state is null || state.Failing.Any(part => part is null) ? new WatchState() : state;
        }
        catch (JsonException)
        {
            return new WatchState();
        }
    }
}
