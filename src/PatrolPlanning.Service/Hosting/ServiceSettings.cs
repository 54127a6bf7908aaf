using System.Globalization;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Hosting;

internal enum ServiceRole
{
    All,
    Web,
    Worker,
}

/// <summary>How one process of the service runs. docs/operating.md lists the environment variables.</summary>
internal sealed record ServiceSettings(string Database, string DataFolder)
{
    public const string DefaultUrls = "http://127.0.0.1:5080";

    public ServiceRole Role { get; init; }

    /// <summary>A worker with none listens nowhere.</summary>
    public string? Urls { get; init; }

    /// <summary>No other process shares the queues, so work left by the last run is taken up at once.</summary>
    public bool Alone { get; init; }

    /// <summary>Off in a command that only queues work: a restore must not see its jobs touched halfway.</summary>
    public bool Sweeps { get; init; } = true;

    /// <summary>Sizes a worker's lanes.</summary>
    public int Cores { get; init; } = Environment.ProcessorCount;

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public Accounts.IdentityProvider? Provider { get; init; } = Accounts.IdentityProvider.FromEnvironment();

    /// <summary>The address that people use, where a proxy stands in front.</summary>
    public Uri? PublicUrl { get; init; } =
        Variable("PATROL_PUBLIC_URL") is not { } text ? null
        : Uri.TryCreate(text, UriKind.Absolute, out var url) ? url
        : throw new BadInputException("PATROL_PUBLIC_URL", "Give a whole address, such as https://patrol.example.org.");

    public int ApprovalsNeeded { get; init; } = Whole("PATROL_APPROVALS", 1, 20);

    public int SolveSeconds { get; init; } = Whole("PATROL_SOLVE_SECONDS", 60, 86_400);

    public int MostJobsPerAccount { get; init; } = Whole("PATROL_MAX_JOBS", 200, 1_000_000);

    /// <summary>By the clock. The solver's own limit is counted in work and comes well before this.</summary>
    public TimeSpan LongestJob => TimeSpan.FromSeconds(Math.Max(1800, 20.0 * SolveSeconds));

    /// <summary>How long a stopped job has to record its best schedule, before it is ended as failed.</summary>
    public TimeSpan TimeToStop { get; init; } = TimeSpan.FromSeconds(3.5);

    public static string KeysIn(string dataFolder) => Path.Combine(dataFolder, "keys");

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { } value && !string.IsNullOrWhiteSpace(value)
            ? value.Trim()
            : null;

    private static int Whole(string name, int usual, int most) =>
        Variable(name) is not { } text ? usual
        : int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= 1 && value <= most ? value
        : throw new BadInputException(name, $"Give a whole number from 1 to {most}, or leave it unset for {usual}.");
}
