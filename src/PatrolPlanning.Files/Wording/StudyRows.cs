namespace PatrolPlanning.Files.Wording;

/// <summary>
/// Where a study's rows come from. It follows from the study's name and is not stored, so it is told of any release's
/// rows, and replay has nothing more to compare.
/// </summary>
internal static class StudyRows
{
    public const string SolvedAnew = "solved anew";

    public static bool AreSolvedAnew(string study) =>
        study
            is "extra-start"
                or "start-count"
                or "service-level"
                or "tour-length"
                or "next-car"
                or "next-officer"
                or "alternatives"
                or "weekdays"
                or "precincts"
                or "patterns";

    /// <summary>Null for a study whose rows say it themselves.</summary>
    public static string? NoteOn(string study) =>
        study switch
        {
            "sensitivity" => "Each row evaluates the schedule in hand. Only the column that says so is solved anew.",
            "compare" => "The first row is the schedule in hand. The other two are solved anew.",
            "officers" or "patrol-time" or "simulate" => "The rows are of the schedule in hand. None is solved anew.",
            _ when AreSolvedAnew(study) =>
                "Each row is solved anew, so even one of the same size may differ from the schedule in hand.",
            _ => null,
        };
}
