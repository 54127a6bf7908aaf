using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Storage;
using Wolverine;
using Wolverine.ErrorHandling;
using Wolverine.Postgresql;
using Wolverine.Postgresql.Transport;
using Wolverine.Runtime;
using Wolverine.Runtime.Handlers;
using Wolverine.Transports;

namespace PatrolPlanning.Service.Jobs;

/// <summary>Wolverine's durable queues in PostgreSQL, one for each lane.</summary>
internal static class Queues
{
    public const string Schema = "patrol_queues";

    public static Uri AddressOf(Lane lane) => new("postgresql://" + NameOf(lane));

    public static void Configure(WolverineOptions options, ServiceSettings settings)
    {
        options.ServiceName = "patrol";
        options.ApplicationAssembly = typeof(Queues).Assembly;
        options.Discovery.DisableConventionalDiscovery();
        options.CodeGeneration.TypeLoadMode = JasperFx.CodeGeneration.TypeLoadMode.Static;
        options.UnknownMessageBehavior = UnknownMessageBehavior.DeadLetterQueue;
        options.DefaultExecutionTimeout = settings.LongestJob;
        options.AddMessageHandler(new Handler());
        Tune(options.Durability, settings);

        var transport = options.Transports.GetOrCreate<PostgresqlTransport>();
        transport.EnableQueueNotifications = true;
        foreach (var lane in Lanes.All)
        {
            options.Publish(rule => rule.ToPostgresqlQueue(NameOf(lane)).UseDurableOutbox());
            if (settings.Role != ServiceRole.Web)
                Listen(options, lane, settings);
        }

        // A message that fails is not sent again: its job is still in the table, where a sweep will find it.
        options.OnException(error => Outage.Is(error) || error is OperationCanceledException).Discard();
    }

    private static string NameOf(Lane lane) => CamelCase.Of(lane);

    private static void Tune(DurabilitySettings durability, ServiceSettings settings)
    {
        durability.Mode = settings.Alone ? DurabilityMode.Solo : DurabilityMode.Balanced;

        // The agent recovers a dead node's messages only into its own node's listeners, and a web process has none.
        durability.DurabilityAgentEnabled = settings.Role != ServiceRole.Web;
        durability.LeadershipEligible = settings.Role != ServiceRole.Web;

        durability.DrainTimeout = TimeSpan.FromSeconds(3);
        durability.DurabilityMetricsEnabled = false;
    }

    /// <summary>A worker takes one message at a time and few beyond those it runs, which leaves the backlog to others.</summary>
    private static void Listen(WolverineOptions options, Lane lane, ServiceSettings settings)
    {
        // A job that moves on to a later lane is still inside its first message's handler.
        var atOnce = Lanes.All.Where(later => later >= lane).Sum(later => Lanes.SlotsIn(later, settings));
        options
            .ListenToPostgresqlQueue(NameOf(lane))
            .MaximumMessagesToReceive(1)
            .PollingInterval(TimeSpan.FromMilliseconds(500))
            .MaximumParallelMessages(atOnce)
            .UseDurableInbox(new BufferingLimits(atOnce + 1, 1));
    }

    /// <summary>Wolverine's own seam for a handler that needs no generated code.</summary>
    private sealed class Handler : MessageHandler<RunJob>
    {
        protected override Task HandleAsync(RunJob message, MessageContext context, CancellationToken cancellation) =>
            context.Runtime.Services.GetRequiredService<RunJobHandler>().HandleAsync(message, cancellation);
    }
}
