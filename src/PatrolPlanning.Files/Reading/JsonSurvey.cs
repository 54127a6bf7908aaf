using System.Text.Json;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>What one pass over a whole JSON file shows, so that its records can then be read as rows.</summary>
/// <param name="Header">Null for arrays whose columns have no names.</param>
/// <param name="Keys">The keys of records that are objects.</param>
/// <param name="Items">The columns of records that are arrays, if the file names them. A null one is not read.</param>
internal sealed record JsonSurvey(
    JsonList List,
    IReadOnlyList<string>? Header,
    JsonKey Keys,
    IReadOnlyList<string?>? Items,
    bool IsEmpty
)
{
    public string? Warning { get; private init; }

    /// <summary>What the portal says, in quotation marks.</summary>
    public string? Message { get; private init; }

    public static JsonSurvey Of(string name, JsonTokens tokens, JsonList list)
    {
        var records = new JsonRecords(name, tokens, list);
        var keys = new JsonKeys(name);
        JsonTokenType? kind = null;
        foreach (var number in records.All())
        {
            if (tokens.Type == JsonTokenType.Null)
                continue;
            kind ??= tokens.Type;
            if (tokens.Type != kind || !tokens.Opens)
            {
                throw new BadInputException(
                    $"{name}, record {number}",
                    "The records must be all objects or all arrays, and this one is not. Remove it, or export as CSV."
                );
            }

            if (kind == JsonTokenType.StartObject)
                keys.Gather(tokens);
            else
                tokens.Skip();
        }

        var items = records.Reply.Columns;
        var header = kind == JsonTokenType.StartObject ? keys.NumberColumns() : items?.OfType<string>().ToList();
        return new JsonSurvey(list, header, keys.Root, items, IsEmpty: kind is null)
        {
            Warning = records.Reply.WarningOfMore(records.Count, list),
            Message = records.Reply.Message,
        };
    }
}
