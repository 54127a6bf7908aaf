using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace PatrolPlanning.Engine.Plans;

/// <summary>The one JSON spelling of plans and results, in files, events and responses.</summary>
internal static class PlanJson
{
    public static JsonSerializerOptions Compact { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Indented { get; } = new(Compact) { WriteIndented = true, NewLine = "\n" };

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);
        return options;
    }
}

internal sealed class ClockTimeConverter : JsonConverter<ClockTime>
{
    public override ClockTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        ClockTime.TryParse(reader.GetString(), out var time) ? time : throw new JsonException("Write a time as HH:mm.");

    public override void Write(Utf8JsonWriter writer, ClockTime value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}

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
