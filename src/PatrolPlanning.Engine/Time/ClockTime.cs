using System.Globalization;
using System.Text.Json.Serialization;

namespace PatrolPlanning.Engine.Plans;

/// <summary>A wall-clock time of day, to the minute. 24:00 is 00:00.</summary>
[JsonConverter(typeof(ClockTimeConverter))]
public readonly record struct ClockTime
{
    internal const int MinutesPerDay = 24 * 60;

    public ClockTime(int hour, int minute = 0)
    {
        var minutes = ((hour * 60) + minute) % MinutesPerDay;
        Minutes = minutes < 0 ? minutes + MinutesPerDay : minutes;
    }

    /// <summary>Minutes after midnight, 0 to 1439.</summary>
    public int Minutes { get; }

    /// <summary>Reads 08:00, 8:00, 0800, 08.00, 08:00:00, 24:00, 8 pm and 8:30 AM.</summary>
    public static bool TryParse(string? text, out ClockTime time)
    {
        time = default;
        var rest = (text ?? "").Trim().ToUpperInvariant().Replace(".M.", "M", StringComparison.Ordinal);
        var afternoon = rest.EndsWith("PM", StringComparison.Ordinal);
        var twelveHour = afternoon || rest.EndsWith("AM", StringComparison.Ordinal);
        var digits = twelveHour ? rest[..^2].TrimEnd() : rest;
        if (!TrySplit(digits, hourMayStandAlone: twelveHour, out var hour, out var minute) || minute > 59)
            return false;
        if (twelveHour)
        {
            if (hour is < 1 or > 12)
                return false;
            hour = (hour % 12) + (afternoon ? 12 : 0);
        }

        if ((hour * 60) + minute > MinutesPerDay)
            return false;
        time = new ClockTime(hour, minute);
        return true;
    }

    internal ClockTime Plus(int minutes) => new(0, Minutes + minutes);

    /// <summary>Minutes forward from an earlier time, past midnight if need be: 0 to 1439.</summary>
    internal int Since(ClockTime earlier) => Plus(-earlier.Minutes).Minutes;

    public override string ToString() => $"{Minutes / 60:00}:{Minutes % 60:00}";

    private static bool TrySplit(string digits, bool hourMayStandAlone, out int hour, out int minute)
    {
        var parts = digits.Split(':', '.');
        if (parts is [{ Length: 3 or 4 } packed])
            parts = [packed[..^2], packed[^2..]];
        else if (parts.Length == 1 && hourMayStandAlone)
            parts = [parts[0], "00"];
        else if (parts is [_, _, "00"])
            parts = parts[..2];
        hour = 0;
        minute = 0;
        return parts is [{ Length: 1 or 2 }, { Length: 2 }]
            && int.TryParse(parts[0], NumberStyles.None, CultureInfo.InvariantCulture, out hour)
            && int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out minute);
    }
}
