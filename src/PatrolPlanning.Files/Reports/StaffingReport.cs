using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Files.Reports.Word;

namespace PatrolPlanning.Files.Reports;

/// <summary>A schedule's case for a council, as a Word document that a chief can edit.</summary>
internal sealed record StaffingReport(Plan Plan, PlanResult Result, ApprovalMark Approval, DateOnly Date)
{
    private const int LongestNameInFooter = 60;

    public CallEvidence Calls { get; init; } = new();

    public Alternatives Alternatives { get; init; } = new();

    public ExportedFile ToFile()
    {
        var name = string.Concat(Plan.Name.EnumerateRunes().Take(LongestNameInFooter));
        var footer = Approval.IsApproved ? name : $"{Approval.Stamp}, not approved · {name}";
        return ExportedFile.Document(WordWriter.Write($"Patrol staffing report: {Plan.Name}", footer, Write));
    }

    private void Write(WordWriter page)
    {
        page.Text("Patrol staffing report", TextStyle.Title);
        string?[] subject = [Plan.Name, Plan.Precinct == Plan.Name ? null : Plan.Precinct, $"{Date:d MMMM yyyy}"];
        page.Text(string.Join(" · ", subject.OfType<string>()), TextStyle.Subtitle);
        page.Text(Approval.Line, Approval.IsApproved ? TextStyle.Normal : TextStyle.Alert);

        FindingSection.Write(page, this);
        DataSection.Write(page, Plan, Calls);
        WorkloadSection.Write(page, Plan, Result);
        ResponseSection.Write(page, Plan, Result);
        OfficersSection.Write(page, this);
        AlternativesSection.Write(page, this);
        AssumptionsSection.Write(page, Plan, Result);
        WriteApproval(page);
    }

    private void WriteApproval(WordWriter page)
    {
        page.Heading("Approval");
        page.Text(Approval.Line, Approval.IsApproved ? TextStyle.Normal : TextStyle.Alert);
        if (Approval.Record.Count == 0)
        {
            page.Text("It has no digest. The service gives one to each schedule that it keeps for approval.");
            return;
        }

        page.Facts("The record", Approval.Record);
        page.Text(
            "The digest is a fingerprint of the plan and its results, which an auditor can check against the log. "
                + "An approval is given for that digest alone. It does not cover edits to this document."
        );
    }
}
