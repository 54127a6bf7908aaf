using Wolverine.Marten.Publishing;
using Wolverine.Runtime;

namespace PatrolPlanning.Service.Core.Commands;

/// <summary>
/// Gives each command a ledger transaction on a session that is enrolled in Wolverine's outbox. It stands in for
/// Wolverine's transactional middleware, which would commit events without the log's lock and without their records.
/// </summary>
public static class LedgerMiddleware
{
    public static LedgerTransaction Before(
        LedgerCommand command,
        Ledger ledger,
        OutboxedSessionFactory sessions,
        MessageContext context
    ) => new(ledger, sessions.OpenSession(context), command.Caller);
}
