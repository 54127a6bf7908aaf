using System.Text.Json;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Core.Commands;

/// <summary>What came of a command: its reply, or a refusal.</summary>
public sealed record Outcome(object? Reply, Refusal? Refusal = null)
{
    public static implicit operator Outcome(Refusal refusal) => new(Reply: null, refusal);

    /// <summary>The reply, for callers to whom a refusal is bad input.</summary>
    public object Accepted() => Refusal is null ? Reply ?? this : throw new BadInputException("", Refusal.Why);

    /// <summary>A remembered reply is JSON, and any other is the object itself.</summary>
    public T As<T>() =>
        Accepted() is JsonElement json
            ? json.Deserialize<T>(PlanJson.Compact) ?? throw new JsonException()
            : (T)Accepted();
}
