using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>The files in docs/examples, which ship inside the program.</summary>
internal static class Examples
{
    public static byte[] Bytes(string name)
    {
        using var stream = typeof(Examples).Assembly.GetManifestResourceStream("examples/" + name)
            ?? throw new ArgumentException($"There is no example {name}.", nameof(name));
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static Plan Plan(string name) => PlanFile.Read(Bytes(name));
}
