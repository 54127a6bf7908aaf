using System.Text.Json;

namespace PatrolPlanning.Files.Reading;

/// <summary>Where a JSON file keeps its records.</summary>
/// <param name="Path">Where their array is, such as /result/records. Null if each top value is a record.</param>
internal sealed record JsonList(string? Path)
{
    public static JsonList Lines { get; } = new(Path: null);

    public static JsonList Root { get; } = new("");
}

/// <summary>Finds the records of a JSON file from its first value.</summary>
internal sealed class JsonListSearch(JsonTokens tokens)
{
    // No single call has these members, so they mark a portal's reply even where several follow one another.
    private static readonly string[] SureLists = ["/features", "/result/records"];
    private static readonly string[] SignsOfReply = ["/meta/view", "/total_count", "/nhits", "/total_rows"];

    private static readonly string[] UsualNames = ["features", "records", "rows", "results", "data", "value", "items"];
    private static readonly string[] NotRecords = ["fields", "columns", "links", "errors", "error", "meta", "metadata"];

    private string? usualList;
    private string? otherList;
    private int otherLists;
    private bool isReply;

    public bool IsPlan { get; private set; }

    private bool IsSettled => isReply && usualList is not null;

    /// <summary>Null for one object with no list of records, or with several that are equally likely.</summary>
    public JsonList? Find()
    {
        tokens.Next();
        if (tokens.Type == JsonTokenType.StartArray)
            return !tokens.NextInside() || tokens.Opens ? JsonList.Root : JsonList.Lines;

        SearchObject(path: "", depth: 1);
        if (IsSettled)
            return new JsonList(usualList);
        if (tokens.Next())
            return JsonList.Lines;
        var path = usualList ?? (otherLists == 1 ? otherList : null);
        return path is null || IsPlan ? null : new JsonList(path);
    }

    private void SearchObject(string path, int depth)
    {
        while (!IsSettled && tokens.NextMember() is { } member)
        {
            var inner = $"{path}/{member}";
            isReply |= SignsOfReply.Contains(inner);
            IsPlan |= inner is "/demand/callsPerHour" or "/constraints/tours";
            if (tokens.Type == JsonTokenType.StartObject && depth < JsonRecords.DeepestList)
                SearchObject(inner, depth + 1);
            else if (tokens.Type == JsonTokenType.StartArray && !inner.Split('/').Any(NotRecords.Contains))
                WeighArray(inner, member);
            else
                tokens.Skip();
        }
    }

    private void WeighArray(string path, string member)
    {
        var hasItems = tokens.NextInside();
        if (UsualNames.Contains(member, StringComparer.OrdinalIgnoreCase) && (tokens.Opens || !hasItems))
        {
            var isSure = SureLists.Contains(path);
            isReply |= isSure;
            if (isSure || usualList is null)
                usualList = path;
        }
        else if (tokens.Type == JsonTokenType.StartObject)
        {
            otherList = path;
            otherLists++;
        }

        for (; hasItems && !IsSettled; hasItems = tokens.NextInside())
            tokens.Skip();
    }
}
