using System.Text.Json;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>Walks to each record of a JSON file, and tells the reply of all that lies around them.</summary>
internal sealed class JsonRecords(string name, JsonTokens tokens, JsonList list)
{
    /// <summary>How many names may lead to the records.</summary>
    public const int DeepestList = 3;

    private bool pageHasList;

    public PortalReply Reply { get; } = new(name);

    public long Count { get; private set; }

    /// <summary>Gives each record's number with the tokens at its start. The caller must read it to its end.</summary>
    public IEnumerable<long> All()
    {
        while (tokens.Next())
        {
            if (list.Path is null)
            {
                yield return Counted();
                continue;
            }

            Reply.StartPage();
            pageHasList = false;
            foreach (var number in Within(path: "", depth: 0))
                yield return number;
            Reply.RefuseIfError();
            if (!pageHasList && Count > 0)
            {
                throw new BadInputException(
                    $"{name}, after record {Count}",
                    "What follows is not another page of the same records. Put each download in a file of its own."
                );
            }
        }
    }

    private IEnumerable<long> Within(string path, int depth)
    {
        if (tokens.Type == JsonTokenType.StartArray && path == list.Path)
        {
            pageHasList = true;
            while (tokens.NextInside())
                yield return Counted();
        }
        else if (tokens.Type == JsonTokenType.StartObject && depth < DeepestList)
        {
            Reply.NoteObject(path);
            while (tokens.NextMember() is { } member)
            {
                foreach (var number in Within($"{path}/{member}", depth + 1))
                    yield return number;
            }
        }
        else
        {
            Reply.Read(path, tokens);
        }
    }

    private long Counted()
    {
        Count++;
        return Count;
    }
}
