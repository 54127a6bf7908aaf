using JasperFx;
using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Storage;

/// <summary>How Marten keeps events, views and documents. Every view is written in its event's own transaction.</summary>
internal static class Store
{
    public const string Schema = "patrol";

    public static void Configure(StoreOptions options, string connection)
    {
        options.Connection(StalledSessions.Marked(connection));
        options.DatabaseSchemaName = options.Events.DatabaseSchemaName = Schema;
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.DisableNpgsqlLogging = true;

        // Every stored enum names its own text form, which Marten's AsString would override.
        options.UseSystemTextJsonForSerialization(
            Weasel.Core.EnumStorage.AsInteger,
            Weasel.Core.Casing.CamelCase,
            json => PlanJson.Configure(json)
        );
        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.AppendMode = EventAppendMode.Rich;
        foreach (var (name, type) in EventNames.Types)
            options.Events.MapEventType(type, name);

        options.Projections.Add(new PlanProjection(), ProjectionLifecycle.Inline);
        options.Projections.Add(new PlanListProjection(), ProjectionLifecycle.Inline);
        options.Projections.Add(new IterationProjection(), ProjectionLifecycle.Inline);
        options.Projections.Add(new HistoryProjection(), ProjectionLifecycle.Inline);
        options.Projections.Add(new PrecinctProjection(), ProjectionLifecycle.Inline);
        options.Projections.Add(new StudyProjection(), ProjectionLifecycle.Inline);
        foreach (var errors in new[] { options.Projections.Errors, options.Projections.RebuildErrors })
            errors.SkipApplyErrors = errors.SkipSerializationErrors = errors.SkipUnknownEvents = false;

        options.Schema.For<PlanView>().DocumentAlias("plan");
        options.Schema.For<PlanListing>().DocumentAlias("listing").Duplicate(plan => plan.UpdatedAt);
        options.Schema.For<IterationView>().DocumentAlias("iteration").Duplicate(iteration => iteration.Awaiting);
        options.Schema.For<HistoryEntry>().DocumentAlias("history").Duplicate(entry => entry.PlanId);
        options.Schema.For<PrecinctView>().DocumentAlias("precinct");
        options.Schema.For<StudyView>().DocumentAlias("study").Duplicate(study => study.PlanId);
        options.Schema.For<Account>().DocumentAlias("account");
        options.Schema.For<AccessToken>().DocumentAlias("token").Duplicate(token => token.AccountId);
        options.Schema.For<Job>().DocumentAlias("job");
        options.Schema.For<RememberedAnswer>().DocumentAlias("answer");
    }

    public static DocumentStore Open(string connection) => DocumentStore.For(options => Configure(options, connection));
}
