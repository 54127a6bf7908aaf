using System.Text.Json;
using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reports;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Features.Approval;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Exports;

/// <summary>What the audit log recorded when an export was read.</summary>
internal sealed record RecordedReading(DemandSource? Source, RowCounts? RowCounts)
{
    private const string Readings =
        "select text from patrol.audit_records where plan is null and type = $1 and strpos(text, $2) > 0";

    /// <summary>The rows are those of a reading of the same files with the same options, and of no other.</summary>
    public static async Task<CallEvidence> EvidenceForAsync(IQuerySession session, Demand demand)
    {
        if (demand.Source is not { Files: [var first, ..] } source)
            return new CallEvidence();

        var provenance = await CallProvenance.OfAsync(session, inForce: null, demand);
        await using var connection = await session.DocumentStore.ConnectAsync();
        var texts = await connection.ListAsync(Readings, row => row.GetString(0), DemandUpload.Note, first.Sha256);
        var readings = texts.Select(text =>
            AuditRecord.Parse(text).Payload.Deserialize<RecordedReading>(PlanJson.Compact)
        );
        return new CallEvidence
        {
            Rows = readings.FirstOrDefault(read => read?.RowCounts is not null && read.IsOf(source))?.RowCounts,
            Doubt = provenance.UnsupportedRates(),
            Warnings = provenance.RecordedWarnings,
        };
    }

    private bool IsOf(DemandSource named) =>
        Source is not null
        && Source.Files.Select(file => file.Sha256).SequenceEqual(named.Files.Select(file => file.Sha256))
        && Source.Options.SequenceEqual(named.Options);
}
