namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// A tour that may be worked. Offsets count slots from its start. With no meal it has one meal place, of length 0.
/// </summary>
internal sealed record TourChoice(int Index, int Start, int StartTime, int Length, int MealLength, int[] MealOffsets)
{
    public bool Eats(int place, int offset) => offset >= MealOffsets[place] && offset < MealOffsets[place] + MealLength;

    /// <summary>False where every allowed meal takes this slot.</summary>
    public bool CanWork(int offset) => offset < Length && !(Eats(0, offset) && Eats(MealOffsets.Length - 1, offset));
}
