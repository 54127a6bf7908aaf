namespace PatrolPlanning.Service.Core.Storage;

/// <summary>Files that only their owner may read, and that a power cut leaves whole or absent.</summary>
internal static class PrivateFiles
{
    public static void Write(string path, byte[] bytes) => Write(path, file => file.Write(bytes));

    public static void Write(string path, Action<Stream> write)
    {
        using var file = Begin(path);
        write(file);
        Finish(file, path);
    }

    /// <summary>Throws rather than replace a file that is there.</summary>
    public static void WriteNew(string path, byte[] bytes)
    {
        using var file = Begin($"{path}.{Guid.NewGuid():N}");
        file.Write(bytes);
        file.Flush(flushToDisk: true);
        file.Dispose();
        File.Move(file.Name, path, overwrite: false);
    }

    /// <summary>Opens a file that takes its real name only in <see cref="Finish"/>.</summary>
    public static FileStream Begin(string path)
    {
        CreateFolder(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.ReadWrite };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new FileStream(path + ".part", options);
    }

    public static void Finish(FileStream file, string path)
    {
        file.Flush(flushToDisk: true);
        file.Dispose();
        File.Move(file.Name, path, overwrite: true);
    }

    public static void CreateFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(
                folder,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );
    }
}
