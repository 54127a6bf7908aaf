using System.Globalization;
using System.Text;

namespace PatrolPlanning.Tests.Support;

/// <summary>A call every half hour for three days from Monday 2 March 2026: too short not to draw a warning.</summary>
internal static class DoubtfulExport
{
    public const string Warning = "not every hour of a week";

    /// <summary>The type of every call, which is in no other text.</summary>
    public const string Type = "Zebra loose";

    public const string Header = "Received,Dispatched,Cleared,Priority,Call type,Beat,Filed";

    /// <summary>A car is sent after 2 minutes and clears after 32. The report is filed after 47.</summary>
    public static byte[] With(string header = Header)
    {
        var first = new DateTime(2026, 3, 2, 0, 7, 0, DateTimeKind.Unspecified);
        string Row(int call)
        {
            string At(int minutes) =>
                first.AddMinutes((30 * call) + minutes).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
            return $"{At(0)},{At(2)},{At(32)},2,{Type},<b id=injected>,{At(47)}";
        }

        return Encoding.UTF8.GetBytes(string.Join('\n', Enumerable.Range(0, 144).Select(Row).Prepend(header)));
    }
}
