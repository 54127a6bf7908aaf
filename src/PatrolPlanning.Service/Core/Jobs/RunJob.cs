using PatrolPlanning.Service.Core.Storage;
using Wolverine;
using Wolverine.Attributes;
using Wolverine.ErrorHandling;
using Wolverine.Runtime.Handlers;

namespace PatrolPlanning.Service.Core.Jobs;

/// <summary>
/// Tells a worker that a job waits. It may come twice, late or never: the claim and the sweeps see to that.
/// </summary>
[MessageIdentity("run-job")]
public sealed record RunJob(string Id, Lane Lane) : ISendMyself
{
    /// <summary>When it is cascaded, it goes to its lane's queue.</summary>
    ValueTask ISendMyself.ApplyAsync(IMessageContext context) =>
        context.EndpointFor(Queues.AddressOf(Lane)).SendAsync(this);
}

public static class RunJobHandler
{
    /// <summary>
    /// A message that fails is not sent again: its job is still in the table, where a sweep will find it.
    /// </summary>
    public static void Configure(HandlerChain chain) =>
        chain.OnException(error => Outage.Is(error) || error is OperationCanceledException).Discard();

    /// <summary>Cascades a message for a slower lane, if the job had to give way.</summary>
    public static Task<RunJob?> HandleAsync(RunJob message, JobRunner runner, CancellationToken cancel) =>
        runner.RunInTurnAsync(message, cancel);
}
