using System.Security.Cryptography;
using System.Text;
using CiiStream.Core;

namespace CiiStream.Models;

/// <summary>A model in memory: its graph with all weights inlined, and the text of its sidecar if it has one.</summary>
internal sealed record ModelFile(string Path, byte[] Bytes, string? Sidecar = null)
{
    public const int MaxBytes = 256 << 20;

    private const int MaxSidecarBytes = 1 << 20;
    private const int ShortHashLength = 8;

    /// <summary>The file's name and the start of its SHA-256, as <c>name@1a2b3c4d</c>.</summary>
    public string Id { get; } = $"{System.IO.Path.GetFileNameWithoutExtension(Path)}@{Hash(Bytes)[..ShortHashLength]}";

    /// <summary>Differs whenever predictions or their label could.</summary>
    public string Key() => Hash(Encoding.UTF8.GetBytes($"{Id}\n{Hash(Bytes)}\n{Sidecar}"))[..32];

    /// <summary>Reads the file once and closes it, so that the hash is that of the model that runs.</summary>
    /// <exception cref="InputException">A file cannot be read, is too large, or reaches outside its folder.</exception>
    public static ModelFile Read(string path)
    {
        try
        {
            if (!File.Exists(path))
            {
                throw new InputException("there is no such file. Name an .onnx file.");
            }

            var file = new FileInfo(path);
            if (file.Length > MaxBytes)
            {
                throw new InputException($"the file is larger than {MaxBytes >> 20} MB. Use a smaller model.");
            }

            var sidecar = new FileInfo(System.IO.Path.ChangeExtension(path, ".json"));
            if (sidecar is { Exists: true, Length: > MaxSidecarBytes })
            {
                throw new InputException($"{sidecar.Name} is over 1 MB. Is it this model's sidecar?");
            }

            var bytes = ExternalData.Inline(File.ReadAllBytes(path), file.DirectoryName!);
            return new(path, bytes, sidecar.Exists ? File.ReadAllText(sidecar.FullName) : null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            throw new InputException(
                $"{path}: {(error is InputException ? "" : "the file cannot be read. ")}{error.Message}", error);
        }
    }

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
