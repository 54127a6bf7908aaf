namespace PatrolPlanning.Engine.Plans;

/// <summary>Times and lengths must fit the plan's slots.</summary>
internal static class SlotRules
{
    private const string Finer = "or set the plan's slotMinutes to 30 or 15";

    public static bool OnSlot(ClockTime time, int slotMinutes, string field, Faults faults) =>
        faults.Require(
            time.Minutes % slotMinutes == 0,
            field,
            $"{time} is not at the start of a {slotMinutes}-minute slot. Move it, {Finer}."
        );

    public static bool WholeSlots(double minutes, int slotMinutes, string field, Faults faults) =>
        faults.Require(
            minutes % slotMinutes == 0,
            field,
            $"{Words.Number(minutes)} minutes is not a whole number of {slotMinutes}-minute slots. Change it, {Finer}."
        );
}
