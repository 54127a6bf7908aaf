using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>Opens the files that a person names, turning the system's errors into faults.</summary>
internal static class InputFile
{
    private const int BufferBytes = 64 << 10;

    public static Stream Open(string path)
    {
        if (Directory.Exists(path))
            throw new BadInputException(path, "This is a folder. Name a file in it.");
        try
        {
            return path == "-"
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException(path, "There is no such file. Check the name and the folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(path, $"It cannot be read: {error.Message} Check its permissions.");
        }
    }

    /// <summary>Reads a whole file, and stops at once if it is longer than the limit.</summary>
    public static byte[] Read(string path, int limit = Limits.FileBytes)
    {
        using var stream = Open(path);
        return Read(stream, path, limit);
    }

    public static byte[] Read(Stream stream, string path, int limit)
    {
        using var whole = new MemoryStream();
        var buffer = new byte[BufferBytes];
        while (true)
        {
            var count = stream.Read(buffer);
            if (count == 0)
                return whole.ToArray();
            if (whole.Length + count > limit || (stream.CanSeek && stream.Length > limit))
            {
                var megabytes = limit >> 20;
                throw new BadInputException(
                    path,
                    $"It is larger than the limit of {megabytes} MB. Check that it is the right file."
                );
            }

            whole.Write(buffer, 0, count);
        }
    }
}
