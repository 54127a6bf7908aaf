using PatrolPlanning.Files.Reading;
using static PatrolPlanning.Files.Calls.TimeUnits;

namespace PatrolPlanning.Files.Calls;

/// <summary>Where one table gives a call's service time: in a duration, or between two stamps.</summary>
internal sealed class ServiceColumns
{
    // A car may be sent before its call is entered, and clocks may go back.
    private const int MostSecondsEarly = SecondsPerHour;
    private const int MostSecondsLate = 1_000_000_000;
    private readonly DateOrder order;
    private readonly PrecinctClock clock;
    private readonly DurationColumn? duration;
    private readonly Moment? start;
    private readonly Moment? clear;

    public ServiceColumns(Layout layout, DateOrder order, PrecinctClock clock, DemandOptions options)
    {
        this.order = order;
        this.clock = clock;
        clear = layout.Clear;
        if (layout[Field.Duration] is { } column)
        {
            duration = new DurationColumn(column, options.DurationSeconds);
            Basis = $"the column {duration.Name}";
        }
        else if (clear is null)
        {
            // A dispatch alone gives no service time, but it shows that a car was sent.
            start = layout.Dispatch;
        }
        else
        {
            start = layout.Dispatch ?? layout.Arrival ?? layout.Call;
            Basis = layout switch
            {
                { Dispatch: not null } => "dispatch to clear",
                { Arrival: not null } => "arrival to clear, without travel",
                _ => "call to clear",
            };
        }
    }

    /// <summary>Where the service time starts and ends, in words, if the table gives one.</summary>
    public string? Basis { get; }

    public string? Warning => duration?.Warning;

    /// <summary>Fills in the dispatch and the clear, as far as the row gives them.</summary>
    public void Read(Rows row, in Stamp callStamp, PrecinctTime callTime, ref CallRow call)
    {
        if (duration is null)
        {
            call.Dispatch = SecondsAfterCall(row, start, callStamp, callTime);
            call.Clear = SecondsAfterCall(row, clear, callStamp, callTime);
        }
        else if (duration.SecondsIn(row) is { } seconds)
        {
            call.Dispatch = 0;
            call.Clear = seconds;
        }
    }

    private int SecondsAfterCall(Rows row, Moment? moment, in Stamp callStamp, PrecinctTime callTime)
    {
        if (moment is null || !moment.TryRead(row, out var stamp))
            return CallRow.Unknown;
        if (!stamp.HasDate)
        {
            // A bare time belongs to the call's day, or to the next if it is well before the call.
            var afterEarliest = (stamp.Seconds - callStamp.Seconds + MostSecondsEarly + SecondsPerDay) % SecondsPerDay;
            return afterEarliest - MostSecondsEarly;
        }

        if (stamp.Day(order) is not { } day)
            return CallRow.Unknown;

        // The two stamps are compared with an offset each, or with none.
        stamp.Offset = callStamp.Offset is null ? null : stamp.Offset ?? callStamp.Offset;
        var seconds = clock.Locate(stamp, day).Steady - callTime.Steady;
        return seconds < -MostSecondsEarly ? CallRow.Unknown : (int)Math.Min(seconds, MostSecondsLate);
    }
}
