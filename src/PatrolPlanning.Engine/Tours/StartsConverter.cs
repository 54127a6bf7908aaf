using System.Text.Json;
using System.Text.Json.Serialization;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Spells "no list of starts" as "any".</summary>
internal sealed class StartsConverter : JsonConverter<IReadOnlyList<ClockTime>?>
{
    public override bool HandleNull => true;

    public override IReadOnlyList<ClockTime>? Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) =>
        reader.TokenType == JsonTokenType.String && reader.GetString() == "any"
            ? null
            : JsonSerializer.Deserialize<ClockTime[]>(ref reader, options);

    public override void Write(Utf8JsonWriter writer, IReadOnlyList<ClockTime>? value, JsonSerializerOptions options)
    {
        if (value is null)
            writer.WriteStringValue("any");
        else
            JsonSerializer.Serialize(writer, value, options);
    }
}
