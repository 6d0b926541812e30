using System.Globalization;

namespace CiiStream.Core.Text;

/// <summary>Dates and times as users type them in options and addresses. Other text gives null.</summary>
internal static class IsoTime
{
    private static readonly string[] Formats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    /// <summary>The start of the UTC day.</summary>
    public static DateTime? Date(string text) => Parse(text, Formats[..1]);

    /// <summary>In UTC, which a text without an offset is taken to be.</summary>
    public static DateTime? Time(string text) => Parse(text, Formats);

    private static DateTime? Parse(string text, string[] formats) =>
        DateTimeOffset.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.UtcDateTime
            : null;
}
