using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Log;
using Wolverine;
using Wolverine.Runtime;

namespace PatrolPlanning.Service.Core.Commands;

internal sealed record StreamEvent(string Stream, RecordedEvent Event);

/// <summary>
/// All that a command leads to, as plain data: events, notes, documents, messages, and a reply or a refusal. A refusal
/// may still leave a note. To Wolverine it is a side effect, which the ledger commits as one transaction.
/// </summary>
public sealed record Decision : ISideEffect
{
    internal static Decision Nothing { get; } = new();

    internal Outcome Outcome { get; init; } = new(Reply: null);

    internal IReadOnlyList<StreamEvent> Events { get; init; } = [];

    internal IReadOnlyList<AuditNote> Notes { get; init; } = [];

    internal IReadOnlyList<object> Stored { get; init; } = [];

    internal IReadOnlyList<object> Deleted { get; init; } = [];

    /// <summary>They cascade through the outbox, so they are sent only if the rest is committed.</summary>
    internal IReadOnlyList<object> Messages { get; init; } = [];

    internal bool SignsCheckpoint { get; init; }

    public static implicit operator Decision(Refusal refusal) => new() { Outcome = refusal };

    public async Task ExecuteAsync(LedgerTransaction ledger, MessageContext context)
    {
        if (ledger.Remembered is null)
            await ledger.CommitAsync(this, context);

        // Wolverine hands a cascaded value of the type that was asked for back to the caller.
        await context.EnqueueCascadingAsync(ledger.Remembered ?? Outcome);
    }

    internal static Decision Reply(object reply) => new() { Outcome = new Outcome(reply) };

    internal Decision Append(string stream, RecordedEvent recorded) =>
        this with
        {
            Events = [.. Events, new StreamEvent(stream, recorded)],
        };

    /// <summary>To the stream of the event's own plan.</summary>
    internal Decision Append(RecordedEvent recorded) => Append(recorded.PlanId, recorded);

    internal Decision Note(AuditNote note) => this with { Notes = [.. Notes, note] };

    internal Decision Store(object document) => this with { Stored = [.. Stored, document] };

    internal Decision Delete(params IEnumerable<object> documents) =>
        this with
        {
            Deleted = [.. Deleted, .. documents],
        };

    internal Decision Send(object message) => this with { Messages = [.. Messages, message] };

    /// <summary>Signs the log as it stands with this decision in it.</summary>
    internal Decision SignCheckpoint() => this with { SignsCheckpoint = true };
}
