namespace PatrolPlanning.Benchmarks;

internal enum Ending
{
    Proved,
    Unproved,

    /// <summary>The limit came before any schedule.</summary>
    Undecided,
    Infeasible,

    /// <summary>No schedule exists, but the limit came before the smallest conflict was found.</summary>
    ConflictCutShort,

    /// <summary>Refused as bad input, as an older program refuses a newer field.</summary>
    Unread,
    Failed,

    /// <summary>It ran far past its limit, and the benchmark ended it.</summary>
    Runaway,
}

/// <summary>How one `patrol solve` ended, and after how long by the clock.</summary>
internal sealed record TimedSolve(Ending Ending, double Seconds)
{
    private const int BadInput = 2;
    private const int NoAnswer = 3;

    /// <summary>Null with no schedule.</summary>
    public Cost? Cost { get; private init; }

    /// <summary>Infinite with no schedule.</summary>
    public double Gap => Ending == Ending.Proved ? 0 : Cost?.Gap ?? double.PositiveInfinity;

    /// <summary>The answer in a few words.</summary>
    public string Answer =>
        Ending switch
        {
            Ending.Proved => $"{Cost}, proved",
            Ending.Unproved => $"{Cost}, gap {Gap:0.0%}",
            Ending.Undecided => "no schedule in time",
            Ending.Infeasible => "infeasible",
            Ending.ConflictCutShort => "infeasible, cut short",
            Ending.Unread => "not read",
            Ending.Runaway => "still running",
            _ => "failed",
        };

    public static TimedSolve Of(Plan plan, Run run, double seconds)
    {
        if (run.Status == 0)
        {
            var result = run.Json;
            var ending = (bool?)result["optimal"] == true ? Ending.Proved : Ending.Unproved;
            return new TimedSolve(ending, seconds) { Cost = Cost.Of(plan, result) };
        }

        if (run.Status == NoAnswer)
            return new TimedSolve(WithNoAnswer(run.Errors), seconds);

        Console.Error.WriteLine($"{plan.Name} ended with status {run.Status}: {run.Errors}");
        return new TimedSolve(run.Status == BadInput ? Ending.Unread : Ending.Failed, seconds);
    }

    /// <summary>All three share one exit status, so only the message tells them apart.</summary>
    private static Ending WithNoAnswer(string message)
    {
        if (!message.Contains("time limit", StringComparison.Ordinal))
            return Ending.Infeasible;
        return message.Contains("diagnosis", StringComparison.Ordinal) ? Ending.ConflictCutShort : Ending.Undecided;
    }
}
