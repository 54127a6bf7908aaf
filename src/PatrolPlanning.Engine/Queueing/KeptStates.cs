namespace PatrolPlanning.Engine.Queueing;

/// <summary>The states that are worked out. With a <paramref name="TailRatio"/>, a geometric tail lies above.</summary>
internal readonly record struct KeptStates(int Low, int High, double TailRatio)
{
    public int Count => High - Low + 1;

    /// <summary>Whole blocks that hold this range, as far as there are such states.</summary>
    public static KeptStates Around(double lowest, double highest, GeometricTail tail)
    {
        var low = BirthDeathKernel.BlockStart((int)Math.Max(0, lowest));
        var high = Math.Min(tail.State, BirthDeathKernel.BlockEnd((int)highest));
        return new KeptStates(low, high, TailRatio: high == tail.State ? tail.Ratio : 0);
    }
}
