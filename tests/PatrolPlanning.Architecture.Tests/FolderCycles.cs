namespace PatrolPlanning.Architecture.Tests;

/// <summary>
/// Finds folders that depend on each other. Within any folder, each subfolder taken whole is one part, written
/// <c>Core/Jobs/</c>, and the folder's own files are another, written <c>Core/*</c>.
/// </summary>
internal static class FolderCycles
{
    private sealed record Edge(string From, string To, Use Example);

    /// <summary>The shortest cycle through each part that is on one, with a pair of types for each step.</summary>
    public static List<string> Among(IEnumerable<Use> uses)
    {
        var edges = uses.Select(EdgeOf)
            .Where(edge => edge.From != edge.To)
            .DistinctBy(edge => (edge.From, edge.To))
            .ToLookup(edge => edge.From);
        return
        [
            .. edges
                .Select(part => part.Key)
                .Order(StringComparer.Ordinal)
                .Select(part => ShortestCycle(part, edges))
                .OfType<Edge[]>()
                .DistinctBy(cycle => string.Join(' ', cycle.Select(edge => edge.From).Order()))
                .Select(Describe),
        ];
    }

    /// <summary>A use counts in the deepest folder that holds both of its files.</summary>
    private static Edge EdgeOf(Use use)
    {
        var from = use.FromFile.Split('/')[..^1];
        var to = use.ToFile.Split('/')[..^1];
        var shared = from.Zip(to).TakeWhile(pair => pair.First == pair.Second).Count();
        string Part(string[] folders) =>
            folders.Length > shared
                ? string.Join('/', folders[..(shared + 1)]) + "/"
                : string.Join('/', folders.Append("*"));
        return new Edge(Part(from), Part(to), use);
    }

    private static Edge[]? ShortestCycle(string start, ILookup<string, Edge> edges)
    {
        var reached = new HashSet<string>();
        var paths = new Queue<Edge[]>(edges[start].Select(edge => new[] { edge }));
        while (paths.TryDequeue(out var path))
        {
            var end = path[^1].To;
            if (end == start)
                return path;
            if (!reached.Add(end))
                continue;
            foreach (var edge in edges[end])
                paths.Enqueue([.. path, edge]);
        }

        return null;
    }

    private static string Describe(Edge[] cycle)
    {
        var route = string.Join(" → ", cycle.Select(edge => edge.From).Append(cycle[0].From));
        var reasons = cycle.Select(edge => $"{edge.Example.FromType} uses {edge.Example.ToType}");
        return $"{route}: {string.Join("; ", reasons)}";
    }
}
