using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CiiStream.Core;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Tables;

/// <summary>
/// Decodes text as Unicode if its start is valid Unicode, else in the code page that is named or fits best.
/// </summary>
internal static partial class TextDecoding
{
    private const int SampleBytes = 64 * 1024;
    private const int EndBytes = 8 * 1024;

    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private static readonly Encoding ShiftJis = CodePagesEncodingProvider.Instance
        .GetEncoding(932, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"))!;

    /// <summary>The reader owns <paramref name="bytes"/>, which must be seekable. The sample is the start of the text.</summary>
    /// <exception cref="InputException">The bytes are not text.</exception>
    public static StreamReader Open(Stream bytes, string name, out string sample, IReadOnlyList<Layout>? layouts = null)
    {
        var head = new byte[Math.Min(SampleBytes, bytes.Length)];
        var length = bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        bytes.Position = 0;

        var encoding = Unicode(head.AsSpan(0, length)) ?? CodePage(head[..length], layouts ?? []);
        using var start = new StreamReader(new MemoryStream(head, 0, length), encoding);
        sample = start.ReadToEnd();
        if (sample.SkipWhile(c => c is '\0').TakeWhile(c => c is not ('\n' or '\r')).Any(c => c is < '\t' or '\u001f'))
        {
            bytes.Dispose();
            throw new InputException($"{name}: this is not a text file. Unpack it, or save it as UTF-8 text.");
        }

        return new(bytes, start.CurrentEncoding, detectEncodingFromByteOrderMarks: true, Math.Max(1024, length));
    }

    /// <summary>The last lines of a text that has not been read from yet. The first of them may lack its start.</summary>
    public static string End(StreamReader text)
    {
        var bytes = text.BaseStream;
        var end = new byte[EndBytes + sizeof(int)];
        bytes.Position = Math.Max(0, bytes.Length - EndBytes) / sizeof(int) * sizeof(int);
        var length = bytes.ReadAtLeast(end, end.Length, throwOnEndOfStream: false);
        bytes.Position = 0;
        return text.CurrentEncoding.GetString(end, 0, length);
    }

    /// <summary>The code page of this name, such as windows-1251; null if there is none.</summary>
    public static Encoding? Named(string name) => name.ToUpperInvariant() switch
    {
        "UTF-8" => Encoding.UTF8,
        "LATIN1" or "ISO-8859-1" => Western,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(name),
    };

    // In UTF-16 every other byte of digits and Latin letters is zero.
    private static Encoding? Unicode(ReadOnlySpan<byte> head)
    {
        var little = 0;
        var big = 0;
        for (var i = head.Contains((byte)0) ? 1 : head.Length; i < head.Length; i += 2)
        {
            little += head[i] == 0 && head[i - 1] != 0 ? 1 : 0;
            big += head[i] != 0 && head[i - 1] == 0 ? 1 : 0;
        }

        if (Math.Max(little, big) > Math.Max(1, head.Length / 4))
        {
            return little > big ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        var status = Utf8.ToUtf16(head, new char[head.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false);
        return status is OperationStatus.InvalidData ? null : Encoding.UTF8;
    }

    // Western text can pass for kanji, but has few of the bytes with which kana and the common kanji start.
    private static Encoding CodePage(byte[] head, IReadOnlyList<Layout> layouts)
    {
        var japanese = ShiftJis.GetString(head);
        var isJapanese = !japanese.AsSpan().TrimEnd('\uFFFD').Contains('\uFFFD') && JapaneseWord().IsMatch(japanese)
            && head.Count(each => each is >= 0x81 and <= 0x9F) >= 2;
        var columns = layouts.SelectMany(layout => layout.Columns).Distinct().ToList();
        return layouts.Select(layout => layout.Encoding).OfType<string>().Select(Named).OfType<Encoding>()
            .Concat(isJapanese ? [ShiftJis, Western] : [Western, ShiftJis])
            .Distinct().MaxBy(encoding => columns.Count(encoding.GetString(head).Contains))!;
    }

    [GeneratedRegex(@"[\u3040-\u30FF\u4E00-\u9FFF]{2}")]
    private static partial Regex JapaneseWord();
}
