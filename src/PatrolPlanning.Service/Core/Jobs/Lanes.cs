using PatrolPlanning.Service.Core.Settings;

namespace PatrolPlanning.Service.Core.Jobs;

/// <summary>
/// Nobody can tell beforehand how long a job will take, so each starts in the quick lane and moves on when it has used
/// that lane's allowance. Slow work of any kind thus ends up waiting only behind other slow work.
/// </summary>
public enum Lane
{
    Quick,
    Medium,
    Lengthy,
}

/// <summary>How many jobs this worker runs at once in each lane, and for how much processor time.</summary>
public sealed class Lanes(ServiceSettings settings) : IDisposable
{
    // Far more than there are cores: a small plan gains more from starting at once than from a core of its own.
    private const int QuickSlotsPerCore = 8;

    private readonly Dictionary<Lane, SemaphoreSlim> free = All.ToDictionary(
        lane => lane,
        lane => new SemaphoreSlim(SlotsIn(lane, settings))
    );

    public static Lane[] All { get; } = Enum.GetValues<Lane>();

    public static int SlotsIn(Lane lane, ServiceSettings settings) =>
        settings.Cores * (lane == Lane.Quick ? QuickSlotsPerCore : 1);

    public static TimeSpan AllowanceIn(Lane lane) =>
        lane switch
        {
            Lane.Quick => TimeSpan.FromSeconds(1),
            Lane.Medium => TimeSpan.FromSeconds(10),
            Lane.Lengthy => TimeSpan.MaxValue,
            _ => throw new ArgumentOutOfRangeException(nameof(lane)),
        };

    public int FreeIn(Lane lane) => free[lane].CurrentCount;

    internal async Task<Slot> EnterAsync(Lane lane, CancellationToken cancel)
    {
        await free[lane].WaitAsync(cancel);
        return new Slot(this, lane);
    }

    internal Slot? TryEnter(Lane lane) => free[lane].Wait(TimeSpan.Zero) ? new Slot(this, lane) : null;

    public void Dispose()
    {
        foreach (var slots in free.Values)
            slots.Dispose();
    }

    internal sealed class Slot(Lanes lanes, Lane lane) : IDisposable
    {
        public Lane Lane { get; private set; } = lane;

        /// <summary>Trades this slot for one in the next lane, if that has room.</summary>
        public bool TryMoveOn()
        {
            if (!lanes.free[Lane + 1].Wait(TimeSpan.Zero))
                return false;

            lanes.free[Lane].Release();
            Lane++;
            return true;
        }

        public void Dispose() => lanes.free[Lane].Release();
    }
}
