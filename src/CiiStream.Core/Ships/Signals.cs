namespace CiiStream.Core.Ships;

/// <summary>What each signal can be, and how windows treat it.</summary>
internal static class Signals
{
    public const int Count = (int)Signal.HoursUnderWay + 1;

    /// <summary>Windows average the signals before this index.</summary>
    public const int AveragedCount = (int)Signal.WaveDirection + 1;

    /// <summary>Averaged signals from this index on are angles.</summary>
    public const int FirstAngle = (int)Signal.Heading;

    /// <summary>No merchant ship is faster.</summary>
    public const double TopSpeedKn = 50;

    /// <summary>Below this speed a ship can drift or be towed without burning anything.</summary>
    public const double DrivenKn = 5;

    /// <summary>The field that holds each averaged signal's mean.</summary>
    public static IReadOnlyList<(Signal Signal, string Field)> Means { get; } =
    [
        (Signal.Speed, "speed_kn"),
        (Signal.SpeedThroughWater, "speed_through_water_kn"),
        (Signal.Rpm, "rpm"),
        (Signal.ShaftPower, "shaft_power_kw"),
        (Signal.Pitch, "pitch_deg"),
        (Signal.Heel, "heel_deg"),
        (Signal.Trim, "trim_m"),
        (Signal.Draft, "draft_m"),
        (Signal.WindSpeed, "wind_speed_ms"),
        (Signal.WaveHeight, "wave_height_m"),
        (Signal.Heading, "heading_deg"),
        (Signal.WindDirection, "wind_direction_deg"),
        (Signal.WindAngle, "wind_angle_deg"),
        (Signal.WaveDirection, "wave_direction_deg"),
    ];

    /// <summary>The values that a working sensor can give, both ends included.</summary>
    public static (double Min, double Max) Range(Signal signal) => signal switch
    {
        Signal.Speed or Signal.SpeedThroughWater => (-5, TopSpeedKn),
        Signal.Rpm => (-500, 3_000),
        Signal.ShaftPower => (-20_000, 150_000),
        Signal.Pitch => (-100, 100),
        Signal.Heel => (-45, 45),
        Signal.Trim => (-15, 15),
        Signal.Draft or Signal.DraftFore or Signal.DraftAft => (0.1, 35),
        Signal.WindSpeed or Signal.ApparentWindSpeed => (0, 80),
        Signal.WindEast or Signal.WindNorth => (-80, 80),
        Signal.WaveHeight => (0, 30),
        Signal.Latitude => (-90, 90),
        Signal.Heading or Signal.WindDirection or Signal.WindAngle or Signal.WaveDirection or Signal.Longitude => (-180, 360),
        _ => (0, double.MaxValue),
    };

    /// <summary>The numbers that loggers write for "no value".</summary>
    public static bool IsSentinel(double value) =>
        value is >= 8888 or <= -999 && value is 8888 or 9999 or 32767 or 65535 or 99999 or -999 or -9999;
}
