using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Service.Core.Views;

/// <summary>A projection whose views bear a digest of their records' exact text.</summary>
internal interface IDigested
{
    /// <summary>Why this record does not fit the digest of the view that it has just changed, if it does not.</summary>
    /// <param name="first">The record that began the view.</param>
    string? FaultIn(AuditRecord record, AuditRecord first, object view);
}
