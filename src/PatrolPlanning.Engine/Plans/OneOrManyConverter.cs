using System.Text.Json;
using System.Text.Json.Serialization;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Spells a list of one number as that number.</summary>
internal sealed class OneOrManyConverter : JsonConverter<IReadOnlyList<double>>
{
    public override IReadOnlyList<double>? Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) =>
        reader.TokenType == JsonTokenType.Number
            ? [reader.GetDouble()]
            : JsonSerializer.Deserialize<double[]>(ref reader, options);

    public override void Write(Utf8JsonWriter writer, IReadOnlyList<double> value, JsonSerializerOptions options)
    {
        if (value.Count == 1)
            writer.WriteNumberValue(value[0]);
        else
            JsonSerializer.Serialize(writer, value, options);
    }
}
