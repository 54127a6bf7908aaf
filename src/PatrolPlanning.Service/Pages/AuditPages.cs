using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Pages;

/// <summary>A page of the log and, once they have been run, what verify and replay found.</summary>
internal sealed record AuditModel(Page<AuditRecord> Records, string? VerifyFault, ReplayReport? Replay);

internal static class AuditPages
{
    // A replay solves again, so one at a time leaves the other cores to requests.
    private static readonly SemaphoreSlim Replaying = new(1);

    public static void MapAuditPages(this RouteGroupBuilder pages)
    {
        pages.MapGet("/audit", (Visit visit) => ShowAsync(visit, null, null)).For(Role.Auditor);
        pages.MapGet("/plans/{id}/audit", (Visit visit) => ShowAsync(visit, null, null)).For(Role.Auditor);
        pages
            .MapPost("/plans/{id}/audit", (Visit visit, string id, Ledger ledger) =>
                visit.PostedAsync(() => CheckAsync(visit, id, ledger), files: true)
            )
            .For(Role.Auditor);
        pages
            .MapGet("/plans/{id}/bundle.json", async (Visit visit, string id, Ledger ledger) =>
                Download(
                    (await Bundle.ExportAsync(ledger, visit.Caller, id, null)).Body ?? throw Visit.Missing("such plan"),
                    "bundle.json"
                )
            )
            .For(Role.Auditor);
        pages.MapGet("/audit/checkpoint.json", async (Ledger ledger) =>
            Download(await Checkpoint.LatestAsync(ledger), "checkpoint.json")
        );
        pages.MapGet("/audit/key.pem", (KeyRing keys) =>
            Results.File(
                System.Text.Encoding.ASCII.GetBytes(keys.Current().Public.Pem),
                "application/x-pem-file",
                "key.pem"
            )
        );
    }

    private static IResult Download(object evidence, string name) =>
        Results.File(JsonSerializer.SerializeToUtf8Bytes(evidence, PlanJson.Indented), "application/json", name);

    private static async Task<IResult> CheckAsync(Visit visit, string id, Ledger ledger)
    {
        Checkpoint? since = null;
        var exported = await visit.TryAsync(() =>
        {
            using var held = visit.Form.Files is [var file, ..] ? file.Open() : null;
            since = held is null
                ? null
                : Bundle.ReadEvidence<Checkpoint>(
                    Files.Reading.InputFile.Read(held, "checkpoint", Limits.FileBytes),
                    "a checkpoint"
                );
            return Bundle.ExportAsync(ledger, visit.Caller, id, since?.Size);
        });
        if (exported is not Bundle bundle)
            return await ShowAsync(visit, null, null);
        await Replaying.WaitAsync(visit.Context.RequestAborted);
        try
        {
            var left = visit.Context.RequestAborted;
            var replay = await Task.Factory.StartNew(
                () => Replay.Run(bundle, cancel: left),
                left,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            return await ShowAsync(visit, BundleVerifier.Verify(bundle, ledger.Keys.Current().Public, since), replay);
        }
        finally
        {
            Replaying.Release();
        }
    }

    private static async Task<IResult> ShowAsync(Visit visit, string? fault, ReplayReport? replay)
    {
        if (visit.PlanId.Length > 0)
            await visit.OpenAsync();
        return visit.Show(
            "Audit",
            new AuditModel(
                await AuditRoutes.RecordsAsync(
                    visit.Get<Ledger>().Store,
                    visit.PlanId,
                    visit["actor"],
                    visit["type"],
                    new Paging(visit.Whole("page"), 30)
                ),
                fault,
                replay
            )
        );
    }
}
