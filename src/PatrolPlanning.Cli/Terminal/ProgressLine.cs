using System.Diagnostics;

namespace PatrolPlanning.Cli.Terminal;

/// <summary>
/// Shows on standard error that long work goes on. Short work shows nothing, and a pipe gets a line when there is news.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private const string EraseLine = "\r\e[K";

    private static readonly TimeSpan QuietAtFirst = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TerminalPeriod = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan PipePeriod = TimeSpan.FromSeconds(2);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock drawing = new();
    private readonly Timer timer;
    private readonly string work;
    private string? shown;
    private volatile string state = "";
    private bool ended;

    public ProgressLine(string work)
    {
        this.work = work;
        timer = new Timer(_ => Draw(), state: null, QuietAtFirst, Screen.CanRedraw ? TerminalPeriod : PipePeriod);
    }

    public void Show(string news) => state = ": " + news;

    public void Dispose()
    {
        timer.Dispose();
        lock (drawing)
        {
            if (shown is not null && Screen.CanRedraw)
                Console.Error.Write(EraseLine);
            ended = true;
        }
    }

    private void Draw()
    {
        lock (drawing)
        {
            if (ended)
                return;
            var line = $"{work} ({clock.Elapsed.TotalSeconds:0} s){state}";
            if (Screen.CanRedraw)
                Console.Error.Write(EraseLine + line);
            else if (state != shown)
                Console.Error.WriteLine(line);
            shown = state;
        }
    }
}
