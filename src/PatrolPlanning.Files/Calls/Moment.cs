using PatrolPlanning.Files.Reading;
using static PatrolPlanning.Files.Calls.TimeUnits;

namespace PatrolPlanning.Files.Calls;

/// <summary>A moment in a row: one column, or a time with its date in another.</summary>
internal sealed record Moment(Column Time, Column? Date)
{
    public bool TryRead(Rows row, out Stamp stamp)
    {
        if (!Time.TryRead(row[Time.Index], out stamp))
            return false;

        // Spreadsheets drop the time from a stamp at exactly midnight.
        if (stamp.Seconds == Stamp.NoTime)
            stamp.Seconds = 0;
        if (Date is not null && Date.TryRead(row[Date.Index], out var day) && day.HasDate)
            stamp = day with { Seconds = stamp.Seconds, Offset = stamp.Offset };
        return true;
    }

    /// <summary>The median seconds to another moment in the first rows, by the clock alone: within ±12 hours.</summary>
    public int? SecondsTo(Moment other)
    {
        const int HalfDay = SecondsPerDay / 2;
        var gaps = new List<int>();
        foreach (var (from, to) in Time.Values.Zip(other.Time.Values))
        {
            if (Time.TryRead(from, out var start) && other.Time.TryRead(to, out var end))
                gaps.Add(((end.Seconds - start.Seconds + SecondsPerDay + HalfDay) % SecondsPerDay) - HalfDay);
        }

        gaps.Sort();
        return gaps.Count == 0 ? null : gaps[gaps.Count / 2];
    }

    public override string ToString() => Date is null ? Time.Name : $"{Date.Name} + {Time.Name}";
}
