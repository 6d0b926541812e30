using System.Buffers;
using System.Text;
using System.Text.Unicode;
using CiiStream.Core;

namespace CiiStream.Sources.Tables;

/// <summary>Turns bytes into text: by their byte-order mark, else as UTF-8 if they begin so, else as Windows-1252.</summary>
internal static class TextDecoding
{
    private const int SampleBytes = 64 * 1024;

    /// <summary>The reader owns <paramref name="bytes"/>, which must be seekable. The sample is the start of the text.</summary>
    /// <exception cref="InputException">The bytes are not text.</exception>
    public static TextReader Open(Stream bytes, string name, out string sample)
    {
        var head = new byte[Math.Min(SampleBytes, bytes.Length)];
        var length = bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        bytes.Position = 0;

        var isUtf8 = Utf8.ToUtf16(head.AsSpan(0, length), new char[length], out _, out _, replaceInvalidSequences: false,
            isFinalBlock: false) != OperationStatus.InvalidData;
        var encoding = isUtf8 ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using var start = new StreamReader(new MemoryStream(head, 0, length), encoding);
        sample = start.ReadToEnd();
        if (sample.TakeWhile(c => c is not ('\n' or '\r')).Any(c => c is < '\t' or '\u001f'))
        {
            bytes.Dispose();
            throw new InputException($"{name}: this is not a text file. Unpack it, or save it as UTF-8 text.");
        }

        return new StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: true, Math.Max(1024, length));
    }
}
