using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Service.Features.Audit;

internal static class AuditRoutes
{
    public const string PemType = "application/x-pem-file";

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
        api.MapGet("/audit/records", RecordsAsync)
            .For(Role.Auditor)
            .WithSummary("The audit log, newest first. `from` and `to` are dates, both included.");
    }

    private static Task<Page<AuditRecord>> RecordsAsync(
        [AsParameters] RecordFilter filter,
        [AsParameters] Paging paging,
        Ledger ledger
    ) => filter.PageAsync(ledger.Store, paging, ledger.Clock);

    private static async Task<IResult> ExportAsync(string id, long? since, Caller caller, Ledger ledger) =>
        Api.Ok(await BundleExport.RunAsync(ledger, caller, id, since));
}
