using Marten;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Audit;

internal static class AuditRoutes
{
    public static void MapAudit(this RouteGroupBuilder api)
    {
        api.MapGet("/plans/{id}/audit", async (string id, long? since, Caller caller, Ledger ledger) =>
                (await Bundle.ExportAsync(ledger, caller, id, since)).Send()
            )
            .For(Role.Auditor)
            .Produces<Bundle>()
            .WithSummary("The plan's audit bundle. `since` is the size of a checkpoint that you hold.");
        api.MapGet("/audit/key", (KeyRing keys) => Results.Text(keys.Current().Public.Pem, "application/x-pem-file"))
            .Produces<string>(contentType: "application/x-pem-file")
            .WithSummary("The public key that signs checkpoints now.");
        api.MapGet("/audit/keys", (KeyRing keys, [AsParameters] Paging paging) =>
                paging.Of([.. keys.All().Select(key => key.Public)])
            )
            .WithSummary("Every public key, oldest first.");
        api.MapGet("/audit/checkpoint", (Ledger ledger) => Checkpoint.LatestAsync(ledger))
            .WithSummary("A signed checkpoint of the whole log. Keep it outside the service.");
        api.MapGet(
                "/audit/records",
                (string? plan, string? actor, string? type, [AsParameters] Paging paging, IDocumentStore store) =>
                    RecordsAsync(store, plan, actor, type, paging)
            )
            .For(Role.Auditor)
            .WithSummary("The audit log, newest first.");
    }

    public static async Task<Page<AuditRecord>> RecordsAsync(
        IDocumentStore store,
        string? plan,
        string? actor,
        string? type,
        Paging paging
    )
    {
        const string Matching =
            "from patrol.audit_records where ($1 = '' or plan = $1) and ($2 = '' or lower(actor) = lower($2)) and ($3 = '' or type = $3)";
        object[] filter = [plan ?? "", actor ?? "", type ?? ""];
        await using var connection = await store.ConnectAsync();
        var records = await connection.ListAsync(
            $"select text {Matching} order by index desc offset $4 limit $5",
            row => AuditRecord.Parse(row.GetString(0)),
            [.. filter, paging.Skip, paging.Size]
        );
        return paging.Of(records, await connection.ValueAsync<long>("select count(*) " + Matching, filter));
    }
}
