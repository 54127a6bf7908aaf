using System.Runtime.InteropServices;

namespace PatrolPlanning.Cli.Terminal;

/// <summary>Turns the first Ctrl-C into a request to stop. A second one ends the process.</summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration registration;

    public Interrupt() => registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !source.IsCancellationRequested;
            source.Cancel();
        });

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        registration.Dispose();
        source.Dispose();
    }
}
