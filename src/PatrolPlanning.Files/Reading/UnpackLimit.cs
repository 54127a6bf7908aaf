using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>The bytes that something may unpack to in all, across its entries and the archives within it.</summary>
/// <param name="advice">Ends the refusal: whose limit this is, and what to do.</param>
/// <param name="outer">A further limit that the same bytes count against.</param>
internal sealed class UnpackLimit(string name, long most, string advice, UnpackLimit? outer = null)
{
    // Real exports shrink 5 to 30 times; only filler shrinks hundreds of times.
    private const int MostShrinkage = 200;
    private const long AlwaysAllowed = 64 << 20;
    private const long MostForOneArchive = 4L << 30;
    private const long MostForOneWorkbook = 1L << 30;
    private const string SplitIt = "the limit for an archive of its size. Unpack it yourself, or split it.";

    private long used;

    public bool Exceeded => used > most;

    /// <summary>For files read together, so that many small archives get no more than one large one.</summary>
    public static UnpackLimit OfSet(string name, long packed) => new(name, InProportion(packed), SplitIt);

    public static UnpackLimit OfArchive(string name, long packed, UnpackLimit outer) =>
        new(name, Math.Min(InProportion(packed), MostForOneArchive), SplitIt, outer);

    public static UnpackLimit OfWorkbook(string name, UnpackLimit outer) =>
        new(name, MostForOneWorkbook, "the limit for a workbook. Export it as CSV.", outer);

    public void Count(long bytes)
    {
        // A stated length may be large enough to overflow the sum.
        used += Math.Clamp(bytes, 0, most + 1);
        outer?.Count(bytes);
        if (Exceeded)
            throw new BadInputException(name, $"It unpacks to more than {most >> 20:N0} MB, {advice}");
    }

    private static long InProportion(long packed) => Math.Max(packed * MostShrinkage, AlwaysAllowed);
}
