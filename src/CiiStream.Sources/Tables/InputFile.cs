using CiiStream.Core;

namespace CiiStream.Sources.Tables;

internal static class InputFile
{
    /// <summary>A seekable stream; what comes from a pipe is held in memory.</summary>
    /// <exception cref="InputException">The file is not there or cannot be read.</exception>
    public static Stream Open(string path)
    {
        try
        {
            var file = new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            if (file.CanSeek)
            {
                return file;
            }

            using (file)
            {
                var copy = new MemoryStream();
                file.CopyTo(copy);
                copy.Position = 0;
                return copy;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "this is a folder. Name a file."
                : File.Exists(path) ? $"the file cannot be read. {error.Message}"
                : "there is no such file. Check the path.";
            throw new InputException($"{path}: {cause}", error);
        }
    }
}
