namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// A budget of work, counted and never timed, so that a limit cuts the search at the same place on every run. Its unit
/// is about one second of one core. Only the stop token, which stands for Ctrl-C, depends on real time.
/// </summary>
internal sealed class Effort(double limit, CancellationToken stop)
{
    private Effort? whole;

    public double Spent { get; private set; }

    public CancellationToken Stop => stop;

    public double Left => Math.Max(0, Math.Min(limit - Spent, whole?.Left ?? double.MaxValue));

    public bool IsOver => Left <= 0 || stop.IsCancellationRequested;

    public void Spend(double seconds)
    {
        Spent += seconds;
        whole?.Spend(seconds);
    }

    /// <summary>A smaller budget whose spending counts against this one too.</summary>
    public Effort Part(double seconds) => new(seconds, stop) { whole = this };
}
