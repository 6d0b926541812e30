using System.Runtime.CompilerServices;

namespace CiiStream.Core.Ships;

/// <summary>What each signal can be, and how windows treat it.</summary>
internal static class Signals
{
    /// <summary>One past the last signal. It sizes a reading, so it must be a constant: a test holds it to the enum.</summary>
    public const int Count = (int)Signal.Bunkered + 1;

    /// <summary>Windows average the signals before this index.</summary>
    public const int AveragedCount = (int)Signal.CurrentAngle + 1;

    /// <summary>Averaged signals from this index on are angles.</summary>
    public const int FirstAngle = (int)Signal.Heading;

    /// <summary>No merchant ship is faster.</summary>
    public const double MaxSpeedKn = 50;

    public const double MsPerKnot = 1852.0 / 3600;
    public const double MaxTrimM = 15;
    public const double MinDraftM = 0.1;
    public const double MaxDraftM = 35;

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
        (Signal.WavePeriod, "wave_period_s"),
        (Signal.SwellHeight, "swell_height_m"),
        (Signal.SwellPeriod, "swell_period_s"),
        (Signal.WindWaveHeight, "wind_wave_height_m"),
        (Signal.WindWavePeriod, "wind_wave_period_s"),
        (Signal.CurrentSpeed, "current_speed_ms"),
        (Signal.SeaTemperature, "sea_temperature_c"),
        (Signal.RateOfTurn, "rate_of_turn_deg_min"),
        (Signal.Displacement, "displacement_t"),
        (Signal.Cargo, "cargo_t"),
        (Signal.Heading, "heading_deg"),
        (Signal.WindDirection, "wind_direction_deg"),
        (Signal.WindAngle, "wind_angle_deg"),
        (Signal.WaveDirection, "wave_direction_deg"),
        (Signal.WaveAngle, "wave_angle_deg"),
        (Signal.SwellAngle, "swell_angle_deg"),
        (Signal.WindWaveAngle, "wind_wave_angle_deg"),
        (Signal.CurrentAngle, "current_angle_deg"),
    ];

    /// <summary>The values that a working sensor can give, both ends included.</summary>
#pragma warning disable CS8524 // With no default and no < or > pattern, a new signal fails the build until it has a range.
    public static (double Min, double Max) Range(Signal signal) => signal switch
    {
        Signal.Speed or Signal.SpeedThroughWater => (-5, MaxSpeedKn),
        Signal.Rpm => (-500, 3_000),
        Signal.ShaftPower => (-20_000, 150_000),
        Signal.Pitch => (-100, 100),
        Signal.Heel => (-45, 45),
        Signal.Trim => (-MaxTrimM, MaxTrimM),
        Signal.Draft or Signal.DraftFore or Signal.DraftAft => (MinDraftM, MaxDraftM),
        Signal.WindSpeed or Signal.ApparentWindSpeed => (0, 80),
        Signal.WindEast or Signal.WindNorth => (-80, 80),
        Signal.WaveHeight or Signal.SwellHeight or Signal.WindWaveHeight => (0, 30),
        Signal.WavePeriod or Signal.SwellPeriod or Signal.WindWavePeriod => (0, 40),
        Signal.CurrentSpeed => (0, 10),
        Signal.CurrentEast or Signal.CurrentNorth => (-10, 10),
        Signal.SeaTemperature => (-5, 45),
        Signal.RateOfTurn => (-720, 720),
        Signal.Displacement => (1, 1e6),
        Signal.Cargo => (0, 1e6),
        Signal.Latitude => (-90, 90),
        Signal.Longitude or Signal.Heading or Signal.Course => (-180, 360),
        Signal.WindDirection or Signal.WindAngle or Signal.WaveDirection or Signal.WaveAngle => (-180, 360),
        Signal.SwellDirection or Signal.SwellAngle or Signal.WindWaveDirection or Signal.WindWaveAngle => (-180, 360),
        Signal.CurrentDirection or Signal.CurrentAngle => (-180, 360),
        Signal.Distance or Signal.Odometer or Signal.HoursUnderWay or Signal.HoursCovered => (0, double.MaxValue),
        Signal.Stock => (0, 1e6),
        Signal.Bunkered => (-1e6, 1e6),
    };
#pragma warning restore CS8524

    public static bool IsAngle(Signal signal) =>
        signal is (>= Signal.Heading and <= Signal.CurrentDirection) or Signal.Course or Signal.Longitude;

    /// <summary>The numbers that loggers write for "no value".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSentinel(double value) =>
        value is >= 8888 or <= -999 && value is 8888 or 9999 or 32767 or 65535 or 99999 or -999 or -9999;

    /// <exception cref="ArgumentOutOfRangeException">The value is not a member of <see cref="Signal"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(Signal signal)
    {
        if ((uint)signal >= Count)
        {
            ThrowNoSuchSignal(signal);
        }

        return (int)signal;
    }

    private static void ThrowNoSuchSignal(Signal signal) =>
        throw new ArgumentOutOfRangeException(nameof(signal), signal, $"A signal is from 0 to {Count - 1}.");
}
