using System.Text.Json.Serialization;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Calls;

/// <summary>The demand that some files give, and how it was read. docs/demand.md describes each field.</summary>
internal sealed record DemandReport
{
    /// <summary>Distinct calls that pass the filters, strays included.</summary>
    public required long Calls { get; init; }

    /// <summary>The dates covered, wholly or in part. Under a week, the time covered.</summary>
    public required double Days { get; init; }

    public double? HoursCovered { get; init; }

    public required IReadOnlyList<double> CallsPerHour { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? ServiceMinutes { get; init; }

    public string? ServiceBasis { get; init; }

    /// <summary>The 95% margin of each rate.</summary>
    public IReadOnlyList<double>? Margins { get; init; }

    public double? CarsPerCall { get; init; }

    public double? ExtraCarMinutes { get; init; }

    /// <summary>The variance of hourly counts over their mean: 1 for Poisson calls.</summary>
    public double? Dispersion { get; init; }

    public long Rows { get; init; }

    public long RowsUsed { get; init; }

    public IReadOnlyList<Skipped> Skipped { get; init; } = [];

    public IReadOnlyList<CoveredSpan> Covered { get; init; } = [];

    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<AreaDemand>? Areas { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public DemandSource? Source { get; init; }

    /// <summary>Call rows, so they are in no JSON: that is what forms, replies and the log are made of.</summary>
    [JsonIgnore]
    public RowPreview? Preview { get; init; }

    public Demand ToDemand()
    {
        if (ServiceMinutes is not { } minutes)
        {
            throw new BadInputException(
                "--service-minutes",
                "The file gives no service time. Give the mean minutes that a car spends on a call, such as 30."
            );
        }

        return new Demand
        {
            CallsPerHour = [.. CallsPerHour.Select(rate => Math.Round(rate, digits: 4))],
            ServiceMinutes = [Math.Round(minutes, digits: 2)],
            Source = Source,
        };
    }
}

internal sealed record CoveredSpan(DateTime From, DateTime To);

internal sealed record AreaDemand(string Area, long Calls, IReadOnlyList<double> CallsPerHour, double? ServiceMinutes);
