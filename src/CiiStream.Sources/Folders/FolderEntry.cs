using System.IO.Enumeration;

namespace CiiStream.Sources.Folders;

/// <summary>A file under a watched folder. <paramref name="Name"/> is its path from there, with forward slashes.</summary>
internal sealed record FolderEntry(string Path, string Name, string Stamp)
{
    private static readonly EnumerationOptions SearchOptions = new() { RecurseSubdirectories = true, MaxRecursionDepth = 4 };

    // The temporary files of sync tools, browsers and editors, and the store in case it is in the folder.
    private static readonly string[] IgnoredNames =
    [
        ".*", "~*", "*~", "*.tmp", "*.temp", "*.part", "*.partial", "*.filepart", "*.crdownload", "*.download", "*.!sync",
        "*.swp", "*.lock", "Thumbs.db", "desktop.ini", "ciistream.db*",
    ];

    /// <summary>False once the file has changed or gone.</summary>
    public bool IsCurrent => StampOf(Path) == Stamp;

    /// <summary>The files that may be logs, by name.</summary>
    /// <exception cref="IOException">The folder cannot be listed.</exception>
    public static List<FolderEntry> AllIn(string folder) =>
    [
        .. from path in Directory.EnumerateFiles(folder, "*", SearchOptions).Order(StringComparer.Ordinal)
           let name = System.IO.Path.GetRelativePath(folder, path).Replace(System.IO.Path.DirectorySeparatorChar, '/')
           where !name.Split('/').Any(part => IgnoredNames.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, part)))
           let stamp = StampOf(path)
           where stamp is not null
           select new FolderEntry(path, name, stamp),
    ];

    // Null for an empty file. That excludes pipes too, which would block their reader.
    private static string? StampOf(string path)
    {
        try
        {
            var file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path);
            return file.Length > 0 ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}" : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
