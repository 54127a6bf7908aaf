using System.Text;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>
/// conda-forge's programs hold the path of their folder and do not work from another. So they are packed with a long
/// placeholder for that path, which is replaced on unpacking, just as conda does when it installs them.
/// </summary>
internal static class CondaPrefix
{
    /// <summary>The file in which bundle.sh records the placeholder.</summary>
    public const string PlaceholderFile = "placeholder";

    private static readonly string[] BinaryFolders = ["bin", "lib"];

    public static void Relocate(string folder)
    {
        var placeholder = File.ReadAllBytes(Path.Combine(folder, PlaceholderFile));
        var prefix = Encoding.UTF8.GetBytes(folder);
        if (prefix.Length > placeholder.Length)
            throw new FetchException($"The path {folder} is too long.");
        foreach (var file in BinaryFolders.SelectMany(name => Directory.GetFiles(Path.Combine(folder, name))))
        {
            var bytes = File.ReadAllBytes(file);
            if (bytes.AsSpan().IndexOf(placeholder) < 0)
                continue;
            Replace(bytes, placeholder, prefix);
            File.WriteAllBytes(file, bytes);
        }
    }

    /// <summary>Each C string is shortened where it stands and padded with zeros, so nothing else moves.</summary>
    public static void Replace(Span<byte> bytes, ReadOnlySpan<byte> placeholder, ReadOnlySpan<byte> prefix)
    {
        var saved = placeholder.Length - prefix.Length;
        var at = bytes.IndexOf(placeholder);
        while (at >= 0)
        {
            var rest = bytes[at..];
            var end = rest.IndexOf((byte)0);
            var text = end < 0 ? rest : rest[..end];
            prefix.CopyTo(text);
            text[placeholder.Length..].CopyTo(text[prefix.Length..]);
            text[^saved..].Clear();
            bytes = rest[prefix.Length..];
            at = bytes.IndexOf(placeholder);
        }
    }
}
