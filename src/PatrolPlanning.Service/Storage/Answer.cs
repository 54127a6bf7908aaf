using System.Text.Json;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Storage;

/// <summary>A command's outcome, in HTTP's terms. The API sends it as it is; pages show a refusal beside the form.</summary>
internal sealed record Answer(int Status, object? Body, string? Refusal = null)
{
    public static Answer Ok(object body) => new(StatusCodes.Status200OK, body);

    public static Answer Refuse(int status, string why) => new(status, null, why);

    public static Answer Conflict(string why) => Refuse(StatusCodes.Status409Conflict, why);

    public static Answer Forbidden(string why) => Refuse(StatusCodes.Status403Forbidden, why);

    public static Answer NotFound(string what) =>
        Refuse(StatusCodes.Status404NotFound, $"There is no {what}. Check the address.");

    /// <summary>The body, for callers to whom a refusal is bad input.</summary>
    public object Accepted() => Body ?? throw new BadInputException("", Refusal ?? "");

    /// <summary>A remembered answer's body is JSON, and any other is the object itself.</summary>
    public T As<T>() =>
        Accepted() is JsonElement json
            ? json.Deserialize<T>(PlanJson.Compact) ?? throw new JsonException()
            : (T)Accepted();
}
