using System.Runtime.InteropServices;

namespace PatrolPlanning.Files.Calls;

/// <summary>All that is kept of a row: 30 bytes, and no text. Times are local seconds from 1970; dispatch and clear count from the call.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal record struct CallRow(
    ulong Id,
    uint Time,
    int Dispatch,
    int Clear,
    uint Line,
    ushort Unit,
    ushort Area,
    ushort Priority
)
{
    public const int Unknown = int.MinValue;

    public readonly bool IsTimed => Dispatch != Unknown && Clear != Unknown && Clear > Dispatch;
}

/// <summary>One call. Its service runs from the first dispatch to the last clear, and is 0 where unknown; car seconds add up all its cars.</summary>
internal readonly record struct Call(
    uint Time,
    int ServiceSeconds,
    long CarSeconds,
    int Cars,
    int Rows,
    uint Line,
    ushort Area,
    ushort Priority
);

/// <summary>Rows in buckets by id, so that ten million can be joined into calls without a table of ids or one huge array.</summary>
internal sealed class CallStore
{
    public const int MostRows = 50_000_000;
    private const int Chunk = 512;

    // Some systems start their numbers again each day or year.
    private const int SameCallSeconds = 12 * 3600;
    private readonly List<CallRow[]>[] buckets = [.. Enumerable.Range(0, 1024).Select(_ => new List<CallRow[]>())];
    private readonly int[] counts = new int[1024];
    private bool sorted;

    public long Count { get; private set; }

    /// <summary>A row with id 0 is a call of its own.</summary>
    public void Add(in CallRow row)
    {
        var bucket = (int)(row.Id == 0 ? (ulong)Count & 1023 : row.Id >> 54);
        if (counts[bucket] % Chunk == 0)
            buckets[bucket].Add(new CallRow[Chunk]);
        buckets[bucket][^1][counts[bucket]++ % Chunk] = row;
        Count++;
    }

    /// <summary>Gives each call once, in no useful order, and each row that only repeats another.</summary>
    public void Visit(Action<Call> call, Action<uint>? repeated = null)
    {
        var (rows, ids) = (new CallRow[counts.Max() + Chunk], new ulong[counts.Max()]);
        foreach (var (bucket, chunks) in buckets.Index())
        {
            var count = counts[bucket];
            foreach (var (i, chunk) in chunks.Index())
                chunk.CopyTo(rows, i * Chunk);
            if (!sorted)
            {
                for (var i = 0; i < count; i++)
                    ids[i] = rows[i].Id;
                Array.Sort(ids, rows, 0, count);
            }

            for (int first = 0, end; first < count; first = end)
            {
                for (end = first + 1; end < count && rows[end].Id == rows[first].Id && rows[first].Id != 0; )
                    end++;
                if (end - first > 1)
                    rows.AsSpan(first..end)
                        .Sort(
                            (a, b) =>
                                (a.Time, a.Dispatch, a.Clear, a.Unit, a.Line).CompareTo(
                                    (b.Time, b.Dispatch, b.Clear, b.Unit, b.Line)
                                )
                        );
                for (var from = first; from < end; )
                    from += Join(rows.AsSpan(from..end), call, repeated);
            }

            foreach (var (i, chunk) in chunks.Index())
                rows.AsSpan(i * Chunk, Chunk).CopyTo(chunk);
        }

        sorted = true;
    }

    private static int Join(ReadOnlySpan<CallRow> rows, Action<Call> call, Action<uint>? repeated)
    {
        var (dispatch, clear, carSeconds, cars, distinct, taken) = (long.MaxValue, long.MinValue, 0L, 0, 0, 0);
        for (; taken < rows.Length && rows[taken].Time - rows[0].Time <= SameCallSeconds; taken++)
        {
            var row = rows[taken];
            if (
                taken > 0
                && rows[taken - 1] is var last
                && (last.Time, last.Dispatch, last.Clear, last.Unit) == (row.Time, row.Dispatch, row.Clear, row.Unit)
            )
            {
                repeated?.Invoke(row.Line);
                continue;
            }

            distinct++;
            if (row.Dispatch != CallRow.Unknown)
                dispatch = Math.Min(dispatch, row.Time + row.Dispatch);
            if (row.Clear != CallRow.Unknown)
                clear = Math.Max(clear, row.Time + row.Clear);
            if (row.IsTimed)
                carSeconds += (long)row.Clear - row.Dispatch;
            if (row.Dispatch != CallRow.Unknown || row.Unit != 0)
                cars++;
        }

        var service = clear > dispatch ? (int)Math.Min(int.MaxValue, clear - dispatch) : 0;
        call(
            new Call(
                rows[0].Time,
                service,
                Math.Max(service, carSeconds),
                Math.Max(1, cars),
                distinct,
                rows[0].Line,
                rows[0].Area,
                rows[0].Priority
            )
        );
        return taken;
    }
}
