using System.Diagnostics;

namespace PatrolPlanning.Cli.Terminal;

/// <summary>Shows on standard error that long work goes on. Short work shows nothing; a pipe gets a line when there is news.</summary>
internal sealed class ProgressLine : IDisposable
{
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
        timer = new Timer(_ => Draw(), null, 1000, Screen.CanRedraw ? 250 : 2000);
    }

    public void Show(string news) => state = ": " + news;

    public void Dispose()
    {
        timer.Dispose();
        lock (drawing)
        {
            if (shown is not null && Screen.CanRedraw)
                Console.Error.Write("\r\e[K");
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
                Console.Error.Write($"\r\e[K{line}");
            else if (state != shown)
                Console.Error.WriteLine(line);
            shown = state;
        }
    }
}
