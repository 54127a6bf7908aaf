using PatrolPlanning.Service.Core.Events;

namespace PatrolPlanning.Service.Core.Commands;

/// <summary>
/// Sees each decision under the log's lock, and gives it back with whatever must be committed along with it. All other
/// writers wait meanwhile.
/// </summary>
internal delegate Task<Decision> CommitListener(PendingCommit commit);

/// <summary>A decision that is about to be committed. The transaction still reads the state before it.</summary>
/// <param name="HasOutbox">False outside a command's handler, where a decision's messages are not sent.</param>
internal sealed record PendingCommit(
    Decision Decision,
    LedgerTransaction Transaction,
    EventStamp Stamp,
    bool HasOutbox
);
