using CiiStream.Core;

namespace CiiStream.App.Output;

/// <summary>
/// A file that a command is to write. Whoever reads it meanwhile finds the old one or the new one, never a part.
/// </summary>
/// <param name="content">What messages call it, such as "model".</param>
internal sealed class WholeFile(string path, string extension, string content)
{
    public string Name { get; } = path.EndsWith(extension, StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path)
        ? path
        : throw new InputException($"--out cannot be {path}. Name a file that ends in {extension}.");

    public bool Overwrites { get; init; } = true;

    public void Write(byte[] bytes)
    {
        var draft = $"{Name}.{Path.GetRandomFileName()}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(Name))!);
            using (var stream = File.Create(draft))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, Name, Overwrites);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new IOException($"{Name}: the {content} cannot be written. {error.Message}", error);
        }
    }
}
