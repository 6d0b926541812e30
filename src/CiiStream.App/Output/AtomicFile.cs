using CiiStream.Core;

namespace CiiStream.App.Output;

/// <summary>
/// An output file that is written atomically: a reader sees the old file or the new one, never a part.
/// </summary>
/// <param name="content">What messages call it, such as "model".</param>
internal sealed class AtomicFile(string path, string extension, string content)
{
    public string Name { get; } = path.EndsWith(extension, StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path)
        ? path
        : throw new InputException($"--out cannot be {path}. Name a file that ends in {extension}.");

    public bool Overwrites { get; init; } = true;

    public void Write(byte[] bytes)
    {
        var temporary = $"{Name}.{Path.GetRandomFileName()}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(Name))!);
            using (var stream = File.Create(temporary))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, Name, Overwrites);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }

            throw new IOException($"{Name}: the {content} cannot be written. {error.Message}", error);
        }
    }
}
