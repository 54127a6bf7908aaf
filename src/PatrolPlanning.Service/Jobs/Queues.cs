using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;
using PatrolPlanning.Service.Studies;
using Wolverine;
using Wolverine.ErrorHandling;
using Wolverine.Postgresql;
using Wolverine.Runtime;
using Wolverine.Runtime.Handlers;
using Wolverine.Transports;

namespace PatrolPlanning.Service.Jobs;

/// <summary>Wolverine's durable queues in PostgreSQL: which message goes where, who handles it, and what happens when that fails.</summary>
internal static class Queues
{
    public const string Schema = "patrol_queues";

    public static void Configure(WolverineOptions options, ServiceSettings settings)
    {
        options.ServiceName = "patrol";
        options.ApplicationAssembly = typeof(Queues).Assembly;
        options.Discovery.DisableConventionalDiscovery();
        options.CodeGeneration.TypeLoadMode = JasperFx.CodeGeneration.TypeLoadMode.Static;
        options.UnknownMessageBehavior = UnknownMessageBehavior.DeadLetterQueue;
        options.DefaultExecutionTimeout = settings.LongestJob + TimeSpan.FromMinutes(5);
        options.Transports.GetOrCreate<Wolverine.Postgresql.Transport.PostgresqlTransport>().EnableQueueNotifications = true;
        Tune(options.Durability, settings);

        options.Route<SolveSchedule, SolveHandlers>("solve", (handlers, message, cancel) => handlers.HandleAsync(message, cancel));
        options.Route<EvaluateSchedule, SolveHandlers>("evaluate", (handlers, message, cancel) => handlers.HandleAsync(message, cancel));
        options.Route<SolveAtLength, SolveHandlers>("lengthy", (handlers, message, cancel) => handlers.HandleAsync(message, cancel));
        options.Route<RunStudy, StudyCommands>("study", (handlers, message, cancel) => handlers.HandleAsync(message, cancel));
        if (settings.Role != ServiceRole.Web)
        {
            Listen(options, "solve", Environment.ProcessorCount + 1);
            Listen(options, "evaluate", Environment.ProcessorCount);
            Listen(options, "study", 2);
            Listen(options, "lengthy", Math.Max(1, Environment.ProcessorCount / 2));
        }

        options.OnException(error => Outage.Is(error) || error is OperationCanceledException).ScheduleRetryIndefinitely(TimeSpan.FromSeconds(2));
        options.OnAnyException().ScheduleRetry(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(30)).Then.MoveToErrorQueue();
    }

    /// <summary>Wolverine's defaults take over a minute to notice a dead worker. Handlers are safe to run twice, so haste costs little.</summary>
    private static void Tune(DurabilitySettings durability, ServiceSettings settings)
    {
        durability.Mode = settings.Alone ? DurabilityMode.Solo : DurabilityMode.Balanced;
        durability.DrainTimeout = TimeSpan.FromSeconds(3);
        durability.DurabilityMetricsEnabled = false;
        durability.FirstHealthCheckExecution = durability.ScheduledJobFirstExecution = TimeSpan.FromMilliseconds(500);
        durability.HealthCheckPollingTime = durability.ScheduledJobPollingTime = durability.OrphanedMessageSweepPollingTime = TimeSpan.FromSeconds(2);
        durability.CheckAssignmentPeriod = durability.NodeReassignmentPollingTime = TimeSpan.FromSeconds(3);
        durability.StaleNodeTimeout = TimeSpan.FromSeconds(10);
        durability.InboxStaleTime = durability.OutboxStaleTime = TimeSpan.FromSeconds(30);
    }

    /// <summary>A worker takes one message at a time and few beyond those it runs, which leaves the backlog to the others.</summary>
    private static void Listen(WolverineOptions options, string queue, int atOnce) => options.ListenToPostgresqlQueue(queue)
        .MaximumMessagesToReceive(1).PollingInterval(TimeSpan.FromMilliseconds(500)).MaximumParallelMessages(atOnce).UseDurableInbox(new BufferingLimits(atOnce + 1, 1));

    private static void Route<TMessage, THandlers>(this WolverineOptions options, string queue, Func<THandlers, TMessage, CancellationToken, Task> handle)
        where THandlers : notnull
    {
        options.PublishMessage<TMessage>().ToPostgresqlQueue(queue).UseDurableOutbox();
        options.AddMessageHandler(new Handler<TMessage, THandlers>(handle));
    }

    /// <summary>Wolverine's own seam for a handler that needs no generated code, which keeps a compiler out of the start-up.</summary>
    private sealed class Handler<TMessage, THandlers>(Func<THandlers, TMessage, CancellationToken, Task> handle) : MessageHandler<TMessage>
        where THandlers : notnull
    {
        protected override Task HandleAsync(TMessage message, MessageContext context, CancellationToken cancellation) =>
            handle(context.Runtime.Services.GetRequiredService<THandlers>(), message, cancellation);
    }
}
