using System.Text.Json;
using System.Text.Json.Serialization;

namespace PatrolPlanning.Service.Core.Json;

internal sealed class CamelCaseEnum<T>()
    : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase, allowIntegerValues: false)
    where T : struct, Enum;

internal static class CamelCase
{
    /// <summary>A value as JSON and messages spell it.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
