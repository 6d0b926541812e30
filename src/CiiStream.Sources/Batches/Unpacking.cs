using CiiStream.Core;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Batches;

/// <summary>Extracts the text from gzip files and workbooks; other bytes are unchanged. The layouts choose the sheet.</summary>
internal static class Unpacking
{
    private const int MaxFileBytes = 1024 * 1024 * 1024;

    /// <summary>A seekable stream. It is in memory for a pipe or a workbook, and in a temporary file for gzip.</summary>
    /// <exception cref="InputException">The file cannot be read, is damaged, or unpacks to too much.</exception>
    public static Stream Open(string path, string name, IReadOnlyList<Layout> layouts)
    {
        var bytes = InputFile.Open(path);
        try
        {
            return Unpack(bytes, name, MaxFileBytes, layouts, () => bytes is MemoryStream
                ? new MemoryStream()
                : File.Create(Path.GetTempFileName(), 4096, FileOptions.DeleteOnClose));
        }
        catch (TooLargeException excess)
        {
            throw new InputException(excess.Message, excess);
        }
    }

    /// <exception cref="InputException">The bytes are damaged.</exception>
    /// <exception cref="TooLargeException">They unpack to more than <paramref name="limit"/> bytes.</exception>
    public static byte[] Unpack(byte[] bytes, string name, int limit, IReadOnlyList<Layout> layouts)
    {
        var sent = new MemoryStream(bytes);
        using var plain = (MemoryStream)Unpack(sent, name, limit, layouts, () => new MemoryStream());
        return plain == sent ? bytes : plain.ToArray();
    }

    private static Stream Unpack(Stream bytes, string name, int limit, IReadOnlyList<Layout> layouts, Func<Stream> createTarget)
    {
        try
        {
            if (Gzip.IsGzip(bytes))
            {
                using var packed = bytes;
                bytes = createTarget();
                Gzip.Unpack(packed, bytes, limit, name);
            }

            if (!Workbook.IsWorkbook(bytes))
            {
                return bytes;
            }

            using (bytes)
            {
                return new MemoryStream(Workbook.ToCsv(bytes, name, limit, layouts));
            }
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }
}
