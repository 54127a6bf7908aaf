using System.Text.Json;
using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;

namespace PatrolPlanning.Service.Storage;

/// <summary>The answer given to a command with an Idempotency-Key, stored in the command's own transaction.</summary>
internal sealed record RememberedAnswer(string Id, string RequestHash, int Status, string Body)
{
    public static async Task<Answer?> FindAsync(IQuerySession session, Caller caller)
    {
        if (
            caller.Repeatable is not { } request
            || await session.LoadAsync<RememberedAnswer>(IdOf(caller, request)) is not { } before
        )
            return null;

        return before.RequestHash == request.Hash
            ? new Answer(before.Status, JsonSerializer.Deserialize<JsonElement>(before.Body))
            : Answer.Refuse(
                StatusCodes.Status422UnprocessableEntity,
                "This Idempotency-Key was used for a different request. Send a new key."
            );
    }

    public static void Keep(IDocumentSession session, Caller caller, Answer answer)
    {
        if (caller.Repeatable is not { } request || answer.Refusal is not null)
            return;

        var body = JsonSerializer.Serialize(answer.Body, PlanJson.Compact);
        session.Insert(new RememberedAnswer(IdOf(caller, request), request.Hash, answer.Status, body));
    }

    private static string IdOf(Caller caller, Repeatable request) => $"{Account.IdOf(caller.Name)}\n{request.Key}";
}
