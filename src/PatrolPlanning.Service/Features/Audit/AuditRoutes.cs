using Marten;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Features.Audit;

internal static class AuditRoutes
{
    public const string PemType = "application/x-pem-file";

    private const string Matching = """
        from patrol.audit_records
        where ($1 = '' or plan = $1) and ($2 = '' or lower(actor) = lower($2)) and ($3 = '' or type = $3)
        """;

    public static void MapAudit(this RouteGroupBuilder api)
    {
        api.MapGet("/plans/{id}/audit", ExportAsync)
            .For(Role.Auditor)
            .Produces<Bundle>()
            .WithSummary("The plan's audit bundle. `since` is the size of a checkpoint that you hold.");
        api.MapGet("/audit/key", (KeyRing keys) => Results.Text(keys.Current().Public.Pem, PemType))
            .Produces<string>(contentType: PemType)
            .WithSummary("The public key that signs checkpoints now.");
        api.MapGet("/audit/keys", (KeyRing keys, [AsParameters] Paging paging) => paging.Of(keys.PublicKeys()))
            .WithSummary("Every public key, oldest first.");
        api.MapGet("/audit/checkpoint", Checkpoints.LatestAsync)
            .WithSummary("A signed checkpoint of the whole log. Keep it outside the service.");
        api.MapGet("/audit/records", RecordsAsync).For(Role.Auditor).WithSummary("The audit log, newest first.");
    }

    public static async Task<Page<AuditRecord>> RecordsAsync(
        string? plan,
        string? actor,
        string? type,
        [AsParameters] Paging paging,
        IDocumentStore store
    )
    {
        object[] filter = [plan ?? "", actor ?? "", type ?? ""];
        await using var connection = await store.ConnectAsync();
        var records = await connection.ListAsync(
            $"select text {Matching} order by index desc offset $4 limit $5",
            row => AuditRecord.Parse(row.GetString(0)),
            [.. filter, paging.Skip, paging.Size]
        );
        return paging.Of(records, await connection.ValueAsync<long>($"select count(*) {Matching}", filter));
    }

    private static async Task<IResult> ExportAsync(string id, long? since, Caller caller, Ledger ledger) =>
        Api.Ok(await BundleExport.RunAsync(ledger, caller, id, since));
}
