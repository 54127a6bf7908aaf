using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Text;

namespace PatrolPlanning.Files.Tables;

/// <summary>A table that can be read from its start more than once.</summary>
internal sealed record Table(string Name, Func<Rows> Open);

/// <summary>A file on disk or in memory. What it holds is told from its first bytes, never from its name.</summary>
internal sealed record SourceFile(string Name, Func<Stream> Open)
{
    public const long MostUnpacked = 4L << 30;
    public const int MostInMemory = 256 << 20;
    private const long MostWorkbookBytes = 1L << 30;
    private const int MostTables = 1000;

    // Real exports shrink 5 to 30 times; only filler shrinks hundreds of times.
    private const int MostShrinkage = 200;

    public static SourceFile Of(string name, byte[] bytes, int? length = null) => new(name, () => new MemoryStream(bytes, 0, length ?? bytes.Length, writable: false));

    public static SourceFile At(string path)
    {
        using (var stream = InputFile.Open(path))
        {
            // A pipe can be read only once.
            if (!stream.CanSeek) return Of(path, InputFile.Read(stream, path, MostInMemory));
        }

        return new SourceFile(path, () => InputFile.Open(path));
    }

    public SourceHash Hash()
    {
        using var stream = Open();
        return new SourceHash(Spelling.Quote(Path.GetFileName(Name), Limits.NameLength - 1)[1..^1], Convert.ToHexStringLower(SHA256.HashData(stream)));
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
            throw new BadInputException(name, "The file is damaged, cut short or has a password. Download it again, or unpack it yourself.");
        }
    }

    public List<Table> Tables() => Guarded(Name, () => Tables(0));

    private List<Table> Tables(int depth)
    {
        using var stream = Open();
        var head = new byte[4];
        var kind = head.AsSpan(0, stream.ReadAtLeast(head, 4, throwOnEndOfStream: false)) switch { [0x1F, 0x8B, ..] => "gzip", [(byte)'P', (byte)'K', 3 or 5, _] => "zip", [0xD0, 0xCF, 0x11, 0xE0] => "xls", _ => null };
        if (kind is null) return [new Table(Name, () => new DelimitedRows(Name, Open))];
        if (depth > 1) throw new BadInputException(Name, "Archives are nested too deep. Unpack the outer ones.");
        if (!stream.CanSeek)
        {
            using var inner = Open();
            return Of(Name, InputFile.Read(inner, Name, MostInMemory)).Tables(depth);
        }

        var limit = Math.Clamp(stream.Length * MostShrinkage, 64 << 20, MostUnpacked);
        if (kind == "gzip")
        {
            stream.Position = Math.Max(0, stream.Length - 4);
            stream.ReadAtLeast(head, 4, throwOnEndOfStream: false);
            var stated = BinaryPrimitives.ReadUInt32LittleEndian(head);
            return new SourceFile(Name, () => new UnpackedStream(new GZipStream(Open(), CompressionMode.Decompress), limit, () => TooLarge(limit), stated)).Tables(depth + 1);
        }

        using var zip = kind == "zip" ? new ZipArchive(stream) : null;
        var workbook = zip is null || zip.Entries.Any(entry => entry.FullName.StartsWith("xl/workbook", StringComparison.OrdinalIgnoreCase));
        limit = workbook ? Math.Min(limit, MostWorkbookBytes) : limit;
        if (zip?.Entries.Sum(entry => (double)entry.Length) > limit) throw TooLarge(limit);
        if (zip?.Entries.Count > MostTables) throw new BadInputException(Name, $"The archive holds more than {MostTables:N0} files. Pack only the exports.");
        if (workbook) return SheetRows.Sheets(Name, Open()) is var sheets ? [.. sheets.Take(MostTables).Select(sheet => Sheet(sheets.Count == 1 ? Name : $"{Name} [{sheet.Name}]", sheet.Number))] : [];
        if (zip?.GetEntry("content.xml") is not null) throw new BadInputException(Name, "This is an OpenDocument file. Save it as xlsx or CSV.");
        return [.. (zip?.Entries ?? Enumerable.Empty<ZipArchiveEntry>()).Index()
            .Where(entry => entry.Item.Length > 0 && !entry.Item.Name.StartsWith('.') && Path.GetExtension(entry.Item.Name).ToLowerInvariant() is not (".pdf" or ".png" or ".jpg" or ".docx" or ".db"))
            .SelectMany(entry => new SourceFile($"{Name}/{entry.Item.FullName}", () => OpenEntry(entry.Index, limit)).Tables(depth + 1))];
    }

    private Table Sheet(string name, int number) => new(name, () => new SheetRows(name, Open(), number));

    private UnpackedStream OpenEntry(int index, long limit)
    {
        var zip = new ZipArchive(Open());
        return new UnpackedStream(zip.Entries[index].Open(), limit, () => TooLarge(limit), (uint)zip.Entries[index].Length, zip);
    }

    private BadInputException TooLarge(long limit) =>
        new(Name, $"It unpacks to more than {limit >> 20:N0} MB, the limit for an archive of its size. Unpack it yourself, or split it.");
}
