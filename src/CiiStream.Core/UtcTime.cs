namespace CiiStream.Core;

internal static class UtcTime
{
    /// <summary>Converts a local time. Unlike ToUniversalTime, it takes a time of unspecified kind as UTC.</summary>
    public static DateTime AsUtc(this DateTime time) =>
        time.Kind is DateTimeKind.Local ? time.ToUniversalTime() : DateTime.SpecifyKind(time, DateTimeKind.Utc);
}
