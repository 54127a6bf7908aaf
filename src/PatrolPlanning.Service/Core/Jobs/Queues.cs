using PatrolPlanning.Service.Core.Json;
using PatrolPlanning.Service.Core.Settings;
using Wolverine;
using Wolverine.Postgresql;
using Wolverine.Postgresql.Transport;
using Wolverine.Transports;

namespace PatrolPlanning.Service.Core.Jobs;

/// <summary>Wolverine's durable queues in PostgreSQL, one for each lane, and one for mail.</summary>
internal static class Queues
{
    public const string Schema = "patrol_queues";
    public const int MailAtOnce = 4;

    private const string MailName = "mail";

    private static readonly TimeSpan Polling = TimeSpan.FromMilliseconds(500);

    public static Uri Mail { get; } = new("postgresql://" + MailName);

    public static Uri AddressOf(Lane lane) => new("postgresql://" + NameOf(lane));

    public static void Configure(WolverineOptions options, ServiceSettings settings)
    {
        options.Transports.GetOrCreate<PostgresqlTransport>().EnableQueueNotifications = true;
        foreach (var lane in Lanes.All)
        {
            options.Publish(rule => rule.ToPostgresqlQueue(NameOf(lane)).UseDurableOutbox());
            if (settings.Role != ServiceRole.Web)
                Listen(options, lane, settings);
        }

        options.Publish(rule => rule.ToPostgresqlQueue(MailName).UseDurableOutbox());
        if (settings is { Role: not ServiceRole.Web, Mail: not null })
        {
            options
                .ListenToPostgresqlQueue(MailName)
                .PollingInterval(Polling)
                .MaximumParallelMessages(MailAtOnce)
                .UseDurableInbox();
        }
    }

    private static string NameOf(Lane lane) => CamelCase.Of(lane);

    /// <summary>
    /// A worker takes one message at a time and few beyond those it runs, which leaves the backlog to others.
    /// </summary>
    private static void Listen(WolverineOptions options, Lane lane, ServiceSettings settings)
    {
        // A job that moves on to a later lane is still inside its first message's handler.
        var atOnce = Lanes.All.Where(later => later >= lane).Sum(later => Lanes.SlotsIn(later, settings));
        options
            .ListenToPostgresqlQueue(NameOf(lane))
            .MaximumMessagesToReceive(1)
            .PollingInterval(Polling)
            .MaximumParallelMessages(atOnce)
            .UseDurableInbox(new BufferingLimits(Maximum: atOnce + 1, Restart: 1));
    }
}
