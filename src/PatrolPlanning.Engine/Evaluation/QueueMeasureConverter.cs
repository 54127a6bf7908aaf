using System.Text.Json;
using System.Text.Json.Serialization;

namespace PatrolPlanning.Engine.Evaluation;

/// <summary>Spells a measure that a plan without calls does not have, NaN, as null.</summary>
internal sealed class QueueMeasureConverter : JsonConverter<double>
{
    public override bool HandleNull => true;

    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        if (double.IsNaN(value))
            writer.WriteNullValue();
        else
            writer.WriteNumberValue(value);
    }
}
