using System.Diagnostics.Metrics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace PatrolPlanning.Service.Hosting;

/// <summary>Logs, traces and metrics. Requests are not logged, since an address may hold a one-time link.</summary>
internal static class Telemetry
{
    private static readonly Meter Meter = new("PatrolPlanning");

    public static Histogram<double> JobSeconds { get; } =
        Meter.CreateHistogram<double>("patrol.job.duration", "s", "Time that a job spent computing");

    public static void Add(IHostApplicationBuilder builder, ServiceSettings settings)
    {
        builder
            .Logging.SetMinimumLevel(settings.LogLevel > LogLevel.Warning ? settings.LogLevel : LogLevel.Warning)
            .AddFilter("PatrolPlanning.Service.Jobs", settings.LogLevel)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Wolverine.Configuration.HandlerDiscovery", LogLevel.Error)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (Console.IsErrorRedirected)
            builder.Logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true));
        else
            builder.Logging.AddSimpleConsole(simple =>
                (simple.SingleLine, simple.TimestampFormat) = (true, "HH:mm:ss ")
            );
        if (ServiceSettings.Variable("OTEL_EXPORTER_OTLP_ENDPOINT") is not null)
            Export(builder);
    }

    private static void Export(IHostApplicationBuilder builder)
    {
        builder.Configuration.Sources.Add(
            new Microsoft.Extensions.Configuration.EnvironmentVariables.EnvironmentVariablesConfigurationSource()
        );
        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("patrol", serviceVersion: Engine.Planner.Version))
            .WithTracing(tracing => tracing.AddAspNetCoreInstrumentation().AddSource("Wolverine"))
            .WithMetrics(metrics =>
                metrics.AddAspNetCoreInstrumentation().AddMeter(Meter.Name, "Wolverine*", "System.Runtime")
            )
            .UseOtlpExporter();
    }
}
