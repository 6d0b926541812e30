namespace CiiStream.Core.Ships;

/// <summary>What a ship's NMEA lacks, or has wrong.</summary>
internal sealed record NmeaOptions
{
    /// <summary>The UTC date on which a recording with only times of day starts.</summary>
    public DateTime? Date { get; init; }

    public bool AllowsNoChecksum { get; init; }

    /// <summary>The receiver missed a rollover of the GPS week number, so its dates are 1,024 weeks behind.</summary>
    public bool HasWeekRollover { get; init; }
}
