namespace PatrolPlanning.Engine.Simulation;

/// <summary>The waits of each group of calls. From a second up, they fall into bins that each span 3%.</summary>
internal sealed class WaitHistogram(int groups)
{
    private const int Bins = 560;
    private const double BinsPerE = 33.8;
    private const double SlowestShare = 0.1;
    private readonly int[] counts = new int[groups * Bins];

    public static int BinOf(double hours) => (int)Math.Clamp(BinsPerE * Math.Log(hours * 3600), 0, Bins - 1);

    public void Add(int group, int bin) => counts[(group * Bins) + bin]++;

    /// <summary>The minutes within which nine in ten of the calls got a car, those that did not wait too.</summary>
    public double NinetiethPercentile(int group, long calls)
    {
        var slowest = SlowestShare * calls;
        var longer = 0.0;
        for (var bin = Bins - 1; bin >= 0; bin--)
        {
            var inBin = counts[(group * Bins) + bin];
            if (longer + inBin > slowest)
            {
                var place = bin + 1 - ((slowest - longer) / inBin);
                var seconds = Math.Exp(place / BinsPerE);
                return seconds / 60;
            }

            longer += inBin;
        }

        return 0;
    }
}
