using JasperFx.CodeGeneration;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Core.Settings;
using Wolverine;

namespace PatrolPlanning.Service.Host;

/// <summary>How Wolverine finds the handlers, and how its nodes share the queues.</summary>
internal static class Messaging
{
    public static void Configure(WolverineOptions options, ServiceSettings settings)
    {
        options.ServiceName = "patrol";
        options.ApplicationAssembly = typeof(Messaging).Assembly;

        // The code that calls each handler is in Internal/Generated, so nothing is compiled at start-up.
        options.CodeGeneration.TypeLoadMode = TypeLoadMode.Static;
        options.Policies.ForMessagesOfType<LedgerCommand>().AddMiddleware(typeof(LedgerMiddleware));

        // Whoever sent a command gets its error, and reports it.
        options.Policies.MessageFailureLogLevel(LogLevel.Debug);
        options.UnknownMessageBehavior = UnknownMessageBehavior.DeadLetterQueue;
        options.DefaultExecutionTimeout = settings.LongestJob;

        // A command is handled where it is sent, so it needs no local queue.
        options.Policies.DisableConventionalLocalRouting();
        Queues.Configure(options, settings);

        var durability = options.Durability;
        durability.Mode = settings.Alone ? DurabilityMode.Solo : DurabilityMode.Balanced;
        durability.DrainTimeout = TimeSpan.FromSeconds(3);
        durability.DurabilityMetricsEnabled = false;

        // The agent recovers a dead node's messages only into its own node's listeners, and a web process has none.
        durability.DurabilityAgentEnabled = settings.Role != ServiceRole.Web;
        durability.LeadershipEligible = settings.Role != ServiceRole.Web;
    }
}
