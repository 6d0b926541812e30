namespace CiiStream.Service.Inputs;

/// <summary>What shows that a file has changed, also behind a link.</summary>
internal sealed record FileStamp(string Path, long Length, DateTime Written)
{
    public static FileStamp Of(string path)
    {
        var file = new FileInfo(path);
        file = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        return new(path, file.Exists ? file.Length : 0, file.LastWriteTimeUtc);
    }
}
