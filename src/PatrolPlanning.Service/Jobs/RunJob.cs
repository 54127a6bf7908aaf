using Wolverine.Attributes;

namespace PatrolPlanning.Service.Jobs;

/// <summary>Tells a worker that a job waits. It may come twice, late or never: the claim and the sweeper see to that.</summary>
[MessageIdentity("run-job")]
internal sealed record RunJob(string Id, Lane Lane);

internal sealed class RunJobHandler(Lanes lanes, JobRunner runner)
{
    public async Task HandleAsync(RunJob message, CancellationToken cancel)
    {
        using var slot = await lanes.EnterAsync(message.Lane, cancel);
        if (await runner.ClaimAsync(message.Id, message.Lane) is { } claim)
            await runner.RunAsync(claim, slot);
    }
}
