using PatrolPlanning.Service.Core.Access;
using Wolverine;

namespace PatrolPlanning.Service.Core.Commands;

/// <summary>
/// Something that a caller asks for. Its handler has two methods, which Wolverine finds and calls: LoadAsync takes the
/// ledger's lock and reads the state, and Handle is a pure function that gives a <see cref="Decision"/>.
/// </summary>
public abstract record LedgerCommand(Caller Caller)
{
    /// <summary>Only the name, since a command may hold a secret and messages are logged.</summary>
    public sealed override string ToString() => GetType().Name;
}

internal static class CommandBus
{
    /// <summary>Handles the command in this process. Once begun, it is not cancelled.</summary>
    public static Task<Outcome> DecideAsync(this IMessageBus bus, LedgerCommand command) =>
        bus.InvokeAsync<Outcome>(command);
}
