using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Exports;

namespace PatrolPlanning.Files.Reports;

/// <summary>The cars on duty in each hour, and how many of them the calls keep busy.</summary>
internal static class WorkloadChart
{
    private const double Height = 230;

    public static Drawing Draw(string title, IReadOnlyList<HourLoad> hours, bool hasCalls)
    {
        var period = new Cycle(hours.Count / TimeSpan.HoursPerDay, SlotMinutes: 60);
        var minimums = hours.Select(hour => hour.Slots.Average(slot => slot.Required)).ToList();
        var asked = hasCalls ? [.. hours.Select(hour => hour.Workload)] : minimums;
        var highest = Math.Max(asked.Max(), hours.Max(hour => hour.OnDuty));
        return new Plot(title, period.Slots, Height)
            .Clock(period)
            .Scale(highest, "#,0", smallestStep: 1)
            .Bars(hours.Select(hour => hour.OnDuty), Ink.Soft, "Cars on duty")
            .Bars(asked, Ink.Main, hasCalls ? "Cars needed for calls" : "Minimum staffing")
            .Done();
    }
}
