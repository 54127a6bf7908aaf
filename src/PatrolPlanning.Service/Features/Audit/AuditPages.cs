using System.Text;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Pages;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Features.Planning.Pages;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>A page of the log and, once they have been run, what verify and replay found.</summary>
internal sealed record AuditModel(Page<AuditRecord> Records, string? VerifyFault, ReplayReport? Replay);

internal static class AuditPages
{
    private const int RecordsPerPage = 30;

    // A replay solves again, so one at a time leaves the other cores to requests.
    private static readonly SemaphoreSlim Replaying = new(1);

    public static void MapAuditPages(this RouteGroupBuilder pages)
    {
        pages.MapGet("/audit", (PageRequest page) => ShowAsync(page)).For(Role.Auditor);
        pages.MapGet("/plans/{id}/audit", (PageRequest page) => ShowAsync(page)).For(Role.Auditor);
        pages.MapFormWithFiles("/plans/{id}/audit", VerifyAsync).For(Role.Auditor);
        pages.MapGet("/plans/{id}/bundle.json", BundleAsync).For(Role.Auditor);
        pages.MapGet("/audit/checkpoint.json", async (Ledger ledger) =>
            Download(await Checkpoints.LatestAsync(ledger), "checkpoint.json")
        );
        pages.MapGet("/audit/key.pem", (KeyRing keys) =>
            Results.File(Encoding.ASCII.GetBytes(keys.Current().Public.Pem), AuditRoutes.PemType, "key.pem")
        );
    }

    private static async Task<IResult> BundleAsync(PageRequest page, string id, Ledger ledger)
    {
        var exported = await BundleExport.RunAsync(ledger, page.Caller, id, since: null);
        return Download(exported.Reply ?? throw PageRequest.Missing("such plan"), "bundle.json");
    }

    private static IResult Download(object evidence, string name) =>
        Results.File(JsonSerializer.SerializeToUtf8Bytes(evidence, PlanJson.Indented), "application/json", name);

    private static async Task<IResult> VerifyAsync(PageRequest page, string id, Ledger ledger)
    {
        var exported = await page.TryAsync(() =>
            BundleExport.RunAsync(ledger, page.Caller, id, HeldCheckpoint(page)?.Size)
        );
        if (exported is not Bundle bundle)
            return await ShowAsync(page);

        var fault = BundleVerifier.Verify(bundle, ledger.Keys.Current().Public, HeldCheckpoint(page));
        return await ShowAsync(page, fault, await ReplayAsync(bundle, page.Context.RequestAborted));
    }

    private static Checkpoint? HeldCheckpoint(PageRequest page)
    {
        if (page.Form.Files is not [var file, ..])
            return null;

        using var stream = file.Open();
        return Evidence.Read<Checkpoint>(InputFile.Read(stream, "checkpoint", Limits.FileBytes), "a checkpoint");
    }

    private static async Task<ReplayReport> ReplayAsync(Bundle bundle, CancellationToken left)
    {
        await Replaying.WaitAsync(left);
        try
        {
            return await Task.Factory.StartNew(
                () => Replay.Run(bundle, cancel: left),
                left,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            Replaying.Release();
        }
    }

    private static async Task<IResult> ShowAsync(PageRequest page, string? fault = null, ReplayReport? replay = null)
    {
        if (page.PlanId.Length > 0)
            await page.OpenPlanAsync();

        var paging = new Paging(page.Whole("page"), RecordsPerPage);
        var records = await AuditRoutes.RecordsAsync(
            page.PlanId,
            page["actor"],
            page["type"],
            paging,
            page.Session.DocumentStore
        );
        return page.Show("Features/Audit/Audit", new AuditModel(records, fault, replay));
    }
}
