using JasperFx.Events;
using Marten;
using Marten.Events.Aggregation;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Approval;

internal sealed record Deployment(
    int Number,
    string PlanId,
    int Iteration,
    string Digest,
    DateOnly EffectiveFrom,
    string Actor,
    DateTimeOffset At,
    string Reason,
    IReadOnlyList<string> ApprovedBy
)
{
    public Signature? Cancelled { get; init; }

    public int? ReplacedBy { get; init; }

    /// <summary>It was neither cancelled nor replaced, so it is in force from its date until a later one's.</summary>
    public bool Holds => Cancelled is null && ReplacedBy is null;
}

/// <summary>A precinct's timeline of deployments, in the order they were made.</summary>
internal sealed record PrecinctView(string Id, string Name, int Events, IReadOnlyList<Deployment> Deployments)
{
    private const string Prefix = "precinct:";

    /// <summary>The stream that a precinct gets at its first deployment.</summary>
    public static string IdOf(string name) => Prefix + UnicodeNames.Key(name);

    /// <summary>
    /// The stream that a name means. It may have another spelling, from release 1.0. No more of those are made, so the
    /// answer holds without the ledger's lock.
    /// </summary>
    public static async Task<string> StreamOfAsync(IQuerySession session, string name)
    {
        var ids = await session.QueryAsync<string>($"select id from patrol.mt_streams where id like '{Prefix}%'");
        var stored = UnicodeNames.Find(name, ids.Select(id => id[Prefix.Length..]));
        return stored is null ? IdOf(name) : Prefix + stored;
    }

    public static async Task<PrecinctView?> FindAsync(IQuerySession session, string name)
    {
        var asSpelt = await session.LoadAsync<PrecinctView>(Prefix + name.Trim().ToLowerInvariant());
        return asSpelt ?? await session.LoadAsync<PrecinctView>(await StreamOfAsync(session, name));
    }

    public static PrecinctView Fold(string stream, PrecinctView? precinct, Recorded recorded)
    {
        var (number, before) = ((precinct?.Events ?? 0) + 1, precinct?.Deployments ?? []);
        return (precinct, recorded) switch
        {
            (_, ScheduleDeployed made) => new PrecinctView(
                stream,
                made.Precinct,
                number,
                [
                    .. before.Select(other =>
                        other.Number == made.Replaces ? other with { ReplacedBy = number } : other
                    ),
                    new Deployment(
                        number,
                        made.PlanId,
                        made.Iteration,
                        made.Digest,
                        made.EffectiveFrom,
                        made.Actor,
                        made.At,
                        made.Reason,
                        made.ApprovedBy
                    ),
                ]
            ),
            (not null, DeploymentCancelled cancelled) => precinct with
            {
                Events = number,
                Deployments =
                [
                    .. before.Select(other =>
                        other.Number == cancelled.Deployment
                            ? other with
                            {
                                Cancelled = new Signature(cancelled.Actor, cancelled.At, cancelled.Reason),
                            }
                            : other
                    ),
                ],
            },
            _ => throw new InvalidOperationException(
                "A precinct's stream holds only deployments and their cancellations."
            ),
        };
    }

    public Deployment? Find(int number) => Deployments.FirstOrDefault(deployment => deployment.Number == number);

    public Deployment? InForce(DateOnly date) =>
        Deployments
            .Where(deployment => deployment.Holds && deployment.EffectiveFrom <= date)
            .MaxBy(deployment => deployment.EffectiveFrom);
}

internal sealed class PrecinctProjection : SingleStreamProjection<PrecinctView, string>
{
    public PrecinctProjection()
    {
        IncludeType<ScheduleDeployed>();
        IncludeType<DeploymentCancelled>();
    }

    public override PrecinctView? Evolve(PrecinctView? snapshot, string id, IEvent e) =>
        PrecinctView.Fold(id, snapshot, (Recorded)e.Data);
}
