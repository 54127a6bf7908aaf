using Marten;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Features.Audit.Watch;

internal static class WatchRoutes
{
    public static void AddAuditWatch(this IServiceCollection services) =>
        services
            .AddMetrics()
            .AddSingleton<AuditAlarm>()
            .AddSingleton<AuditWatch>()
            .AddHostedService(provider => provider.GetRequiredService<AuditWatch>());

    public static void MapAuditWatch(this RouteGroupBuilder api) =>
        api.MapGet("/audit/status", StatusAsync)
            .For(Role.Auditor, Role.Admin)
            .WithSummary("What the service's own audit check has found, and how far it has come.");

    private static async Task<AuditCheckReport> StatusAsync(IDocumentStore store)
    {
        await using var connection = await store.ConnectAsync();
        return (await WatchState.LoadAsync(connection)).Report();
    }
}
