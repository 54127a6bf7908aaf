using JasperFx;
using Marten;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Pages;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;
using PatrolPlanning.Service.Studies;
using Wolverine;
using Wolverine.Marten;

namespace PatrolPlanning.Service.Hosting;

/// <summary>Puts the service together. It reads no settings file, so the folder it is started from makes no difference.</summary>
internal static class PatrolHost
{
    public static async Task<IHost> StartAsync(ServiceSettings settings)
    {
        await Migration.EnsureAsync(settings.Database);
        var host = settings is { Role: ServiceRole.Worker, Urls: null }
            ? Headless(settings, AutoCreate.None)
            : Web(settings);
        try
        {
            if (settings.Role != ServiceRole.Worker)
                await KeyCommands.EnsureAsync(host.Services.GetRequiredService<Ledger>());
            await host.StartAsync();
            return host;
        }
        catch (Exception error)
        {
            await host.StopAsync();
            host.Dispose();

            // The server has no exception of its own for an address that it cannot use.
            if (error.StackTrace?.Contains("Kestrel", StringComparison.Ordinal) != true)
                throw;
            throw new BadInputException(
                "--urls",
                $"{error.Message.Split('\n')[0]} Give a free http address, such as --urls http://127.0.0.1:5081."
            );
        }
    }

    /// <summary>A host that can queue work, and neither serves nor does any.</summary>
    public static async Task<IHost> StartSenderAsync(string database, string dataFolder)
    {
        await Migration.EnsureAsync(database);
        var host = Headless(
            new ServiceSettings(database, dataFolder)
            {
                Role = ServiceRole.Web,
                LogLevel = LogLevel.Error,
                Sweeps = false,
            },
            AutoCreate.None
        );
        await host.StartAsync();
        return host;
    }

    public static IHost ForMigration(string database) =>
        Headless(new ServiceSettings(database, "") { LogLevel = LogLevel.None }, AutoCreate.CreateOrUpdate);

    /// <summary>The first address that the host listens on, with the port that it was really given.</summary>
    public static string? Address(this IHost host) => (host as WebApplication)?.Urls.FirstOrDefault();

    private static IHost Headless(ServiceSettings settings, AutoCreate create)
    {
        var builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
        );
        AddCore(builder, settings, create);
        return builder.Build();
    }

    private static WebApplication Web(ServiceSettings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions
            {
                ContentRootPath = AppContext.BaseDirectory,
                ApplicationName = typeof(PatrolHost).Assembly.GetName().Name,
            }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(settings.Urls ?? ServiceSettings.DefaultUrls)
            .ConfigureKestrel(kestrel =>
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, Limits.FileBytes)
            );
        AddCore(builder, settings, AutoCreate.None);
        var services = builder
            .Services.AddRouting()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => PlanJson.Configure(json.SerializerOptions));
        var serves = settings.Role != ServiceRole.Worker;
        if (serves)
        {
            services.AddOpenApi(ApiDescription.Configure).AddAuthorization().AddHostedService<CheckpointTimer>();
            services
                .AddDataProtection()
                .SetApplicationName("patrol")
                .PersistKeysToFileSystem(
                    new DirectoryInfo(Path.Combine(ServiceSettings.KeysIn(settings.DataFolder), "cookies"))
                );
            services.AddSite(
                services
                    .AddAuthentication()
                    .AddScheme<AuthenticationSchemeOptions, BearerTokens>(BearerTokens.Name, null),
                settings
            );
        }

        var app = builder.Build();
        app.UseMiddleware<Problems>().UseRouting();
        app.MapGet("/health", (Readiness readiness) => readiness.AnswerAsync())
            .WithTags(nameof(PatrolHost))
            .WithSummary("200 when the service has started and the database takes writes; 503 otherwise.");
        if (!serves)
            return app;
        app.UseSite(settings);
        app.UseAuthentication().UseAuthorization();
        app.MapApi();
        app.MapPages();
        return app;
    }

    private static void AddCore(IHostApplicationBuilder builder, ServiceSettings settings, AutoCreate create)
    {
        Telemetry.Add(builder, settings);
        builder
            .Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(8))
            .AddSingleton(settings)
            .AddSingleton(settings.Clock)
            .AddSingleton(new KeyRing(ServiceSettings.KeysIn(settings.DataFolder)))
            .AddSingleton<Ledger>()
            .AddSingleton<Readiness>()
            .AddSingleton<Lanes>()
            .AddSingleton<JobRunner>()
            .AddSingleton<RunJobHandler>()
            .AddSingleton<IterationJobs>()
            .AddSingleton<IJobKind>(services => services.GetRequiredService<IterationJobs>())
            .AddSingleton<StudyJobs>()
            .AddSingleton<IJobKind>(services => services.GetRequiredService<StudyJobs>())
            .AddSingleton<PlanCommands>()
            .AddSingleton<ApprovalCommands>()
            .AddSingleton<AccountCommands>()
            .AddSingleton<StudyCommands>()
            .AddSingleton<JobCommands>();
        builder
            .Services.AddMarten(options => Store.Configure(options, settings.Database))
            .UseLightweightSessions()
            .IntegrateWithWolverine(integration =>
                (integration.MessageStorageSchemaName, integration.TransportSchemaName, integration.AutoCreate) = (
                    Queues.Schema,
                    Queues.Schema,
                    create
                )
            );
        builder.Services.AddWolverine(ExtensionDiscovery.ManualOnly, options =>
        {
            options.AutoBuildMessageStorageOnStartup = create;
            Queues.Configure(options, settings);
        });
        if (settings.Sweeps)
            builder.Services.AddHostedService<JobSweeper>();
        if (settings.Role != ServiceRole.Web)
            builder.Services.AddHostedService<WaitingJobs>();
    }
}
