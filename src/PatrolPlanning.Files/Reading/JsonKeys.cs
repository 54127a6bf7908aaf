using System.Runtime.CompilerServices;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>One key of a file's records, and the keys of the objects that it holds.</summary>
internal sealed class JsonKey
{
    private readonly Dictionary<string, JsonKey>.AlternateLookup<ReadOnlySpan<char>> bySpan;

    public JsonKey(string name)
    {
        Name = name;
        bySpan = new Dictionary<string, JsonKey>().GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public string Name { get; }

    /// <summary>In the order in which they first appear.</summary>
    public List<JsonKey> Inner { get; } = [];

    /// <summary>Whether some record has anything but an object here.</summary>
    public bool HasValues { get; set; }

    /// <summary>Null for a key that is not read.</summary>
    public int? Column { get; set; }

    public JsonKey? Find(ReadOnlySpan<char> name) => bySpan.TryGetValue(name, out var key) ? key : null;

    public JsonKey Add(string name)
    {
        var key = new JsonKey(name);
        bySpan.Dictionary[name] = key;
        Inner.Add(key);
        return key;
    }
}

/// <summary>Gathers the keys of all records, since a portal leaves a key out wherever its value is empty.</summary>
internal sealed class JsonKeys(string table)
{
    // GeoJSON, ArcGIS and OpenDataSoft wrap a call's own keys in one of these.
    private static readonly string[] Wrappers = ["properties", "attributes", "fields", "record"];

    private static readonly string[] BesideWrappers =
    [
        .. Wrappers,
        "type",
        "id",
        "geometry",
        "geometry_name",
        "bbox",
        "centroid",
        "links",
        "datasetid",
        "recordid",
        "record_timestamp",
        "timestamp",
        "size",
    ];

    private int count;
    private int characters;

    public JsonKey Root { get; } = new("");

    public static BadInputException TooMany(string table) =>
        new(table, $"Its records have more than {Rows.MostColumns:N0} columns. Check that the file is a table.");

    /// <summary>Reads the object at which the tokens stand to its end.</summary>
    public void Gather(JsonTokens tokens) => Gather(tokens, Root);

    /// <summary>Gives each key its column, and returns their names. A nested key is named as location.city.</summary>
    public List<string> NumberColumns()
    {
        var names = new List<string>();
        Number(Unwrapped(Root), prefix: "", names);
        return names;
    }

    private static JsonKey Unwrapped(JsonKey record)
    {
        var wrapper = record.Inner.Find(key => Wrappers.Contains(key.Name) && key.Inner.Count > 0);
        if (wrapper is null || !record.Inner.TrueForAll(key => BesideWrappers.Contains(key.Name)))
            return record;

        // Only OpenDataSoft has a timestamp beside the wrapper. Anywhere else it may be the time of call.
        if (record.Name != "record" && record.Find("timestamp") is not null)
            return record;
        return wrapper.Name == "record" ? Unwrapped(wrapper) : wrapper;
    }

    private static void Number(JsonKey outer, string prefix, List<string> names)
    {
        foreach (var key in outer.Inner.Where(key => !PortalReply.IsBookkeeping(key.Name)))
        {
            var name = Spelling.Excerpt(prefix + key.Name, Limits.NameLength);
            if (key.HasValues)
            {
                key.Column = names.Count;
                names.Add(name);
            }

            Number(key, name + ".", names);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(JsonTokens tokens, JsonKey outer)
    {
        while (tokens.NextInside())
        {
            var name = tokens.Text;
            var key = outer.Find(name) ?? Add(outer, name.ToString());
            tokens.NextInside();
            if (tokens.Type == JsonTokenType.StartObject)
            {
                Gather(tokens, key);
                continue;
            }

            key.HasValues = true;
            tokens.Skip();
        }
    }

    private JsonKey Add(JsonKey outer, string name)
    {
        count++;
        characters += name.Length;
        if (count > Rows.MostColumns)
            throw TooMany(table);
        if (characters > Rows.LongestRow)
            throw new BadInputException(table, "Its keys come to over a million characters. Check that it is a table.");
        return outer.Add(name);
    }
}
