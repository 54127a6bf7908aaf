using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Service.Core.Log;

/// <summary>Evidence is read with no leniency: a missing, null or doubled field is an error.</summary>
internal static class Evidence
{
    public static JsonSerializerOptions Json { get; } =
        new(PlanJson.Compact)
        {
            RespectNullableAnnotations = true,
            AllowDuplicateProperties = false,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RequireParameters } },
        };

    /// <param name="what">Names it in the error: "a checkpoint".</param>
    public static T Read<T>(ReadOnlySpan<byte> bytes, string what)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(TextEncodings.Decode(bytes), Json) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            var place = Spelling.Quote(error.Path ?? "$");
            throw new BadInputException(
                $"line {error.LineNumber + 1}",
                $"This is not {what}: something is missing or malformed at {place}. "
                    + "Download it again, and do not edit it."
            );
        }
    }

    /// <summary>
    /// The serializer's own switch would also require those that may be null, which are never written.
    /// </summary>
    private static void RequireParameters(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            if (
                property.AssociatedParameter is
                { IsNullable: false, HasDefaultValue: false, IsMemberInitializer: false }
            )
                property.IsRequired = !IsLeftOutWhenDefault(property);
        }
    }

    private static bool IsLeftOutWhenDefault(JsonPropertyInfo property) =>
        property.AttributeProvider?.GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: false)
            is [JsonIgnoreAttribute { Condition: JsonIgnoreCondition.WhenWritingDefault }];
}
