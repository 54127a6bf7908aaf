using System.Security.Cryptography;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>A table that can be read from its start more than once.</summary>
internal sealed record Table(string Name, Func<Rows> Open);

/// <summary>A file on disk or in memory. What it holds is told from its first bytes, never from its name.</summary>
internal sealed record SourceFile(string Name, Func<Stream> Open)
{
    public const int MostInMemory = 256 << 20;

    /// <summary>Ends the reading of this file's tables.</summary>
    public CancellationToken Stop { get; init; }

    public static SourceFile Of(string name, byte[] bytes, int? length = null) =>
        new(name, () => new MemoryStream(bytes, 0, length ?? bytes.Length, writable: false));

    public static SourceFile At(string path)
    {
        using (var stream = InputFile.Open(path))
        {
            // A pipe can be read only once.
            if (!stream.CanSeek)
                return Of(path, InputFile.Read(stream, path, MostInMemory));
        }

        return new SourceFile(path, () => InputFile.Open(path));
    }

    public SourceHash Hash()
    {
        using var stream = Open();
        var name = Spelling.Excerpt(Path.GetFileName(Name), Limits.NameLength - 1);
        return new SourceHash(name, Convert.ToHexStringLower(SHA256.HashData(stream)));
    }

    /// <summary>Runs a reader, and turns the failures of a damaged archive into a fault.</summary>
    public static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw new BadInputException(
                name,
                "The file is damaged, cut short or has a password. Download it again, or unpack it yourself."
            );
        }
    }

    /// <summary>The tables of files that are read together, each with its file.</summary>
    public static List<(SourceFile File, Table Table)> TablesOf(IReadOnlyList<SourceFile> files)
    {
        var name = files is [var only] ? only.Name : "The set of files";
        var ofAll = UnpackLimit.OfSet(name, files.Sum(file => file.Length()));
        var tables = new List<(SourceFile File, Table Table)>();
        foreach (var file in files)
        {
            var limit = UnpackLimit.OfArchive(file.Name, file.Length(), ofAll);
            foreach (var table in new Unpacker(file, limit).Tables())
                tables.Add((file, table));
        }

        return tables;
    }

    /// <summary>Tells short work from long, at no more cost than unpacking that many bytes.</summary>
    public static bool UnpackWithin(IReadOnlyList<SourceFile> files, long bytes)
    {
        var limit = new UnpackLimit(name: "", bytes, advice: "");
        try
        {
            foreach (var file in files)
            {
                limit.Count(file.Length());
                new Unpacker(file, limit).MeasuredTables();
            }

            return true;
        }
        catch (BadInputException) when (limit.Exceeded)
        {
            return false;
        }
    }

    public long Length()
    {
        using var stream = Open();
        return stream.Length;
    }
}
