using System.Runtime.InteropServices;

namespace PatrolPlanning.Cli.Terminal;

/// <summary>Turns the first Ctrl-C into a request to stop. A second one ends the process.</summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration registration;

    public Interrupt() => registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        registration.Dispose();
        source.Dispose();
    }

    private void OnSignal(PosixSignalContext signal)
    {
        var isFirst = !source.IsCancellationRequested;

        // To cancel the signal is to keep the process alive.
        signal.Cancel = isFirst;
        source.Cancel();
    }
}
