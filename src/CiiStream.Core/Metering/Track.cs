using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Joins a ship's fixes into miles sailed, and leaves out the jumps.</summary>
internal sealed class Track
{
    private static readonly CounterRule AnyLeg = new("position", double.MaxValue, 0, LearnsResolution: false, Clips: true);

    public Fix? Last { get; set; }

    /// <summary>A fix too far from the last. If the next one agrees with it, the track goes on from there.</summary>
    public Fix? Suspect { get; set; }

    public double Miles { get; set; }

    /// <summary>Bridges missing fixes at the recent speed, as a counter bridges missing values.</summary>
    public Counter Log { get; init; } = new();

    public Gain Read(in Reading reading, in Beat beat, Action<Notice> notify)
    {
        var (latitude, longitude) = (reading[Signal.Latitude], reading[Signal.Longitude]);

        // A receiver without a fix says 0, 0.
        if (!(Math.Abs(latitude) <= 90 && longitude is >= -180 and <= 360) || (latitude == 0 && longitude == 0))
        {
            notify(new(NoticeKind.MissingValue, reading.Time, AnyLeg.Name));
            return Log.Read(double.NaN, beat, AnyLeg, notify);
        }

        var fix = new Fix(beat.End, new(latitude, longitude > 180 ? longitude - 360 : longitude));
        if ((Last is null ? 0 : Leg(Last, fix) ?? Leg(Suspect, fix)) is { } leg)
        {
            (Last, Suspect, Miles) = (fix, null, Miles + leg);
            return Log.Read(Miles, beat, AnyLeg, notify);
        }

        notify(new(NoticeKind.PositionJump, reading.Time, Value: Last!.Value.Position.DistanceNmTo(fix.Position)));
        Suspect = fix;
        return Log.Read(double.NaN, beat, AnyLeg, notify);
    }

    private static double? Leg(Fix? from, Fix to) =>
        from?.Position.DistanceNmTo(to.Position) is { } miles
        && miles <= Signals.TopSpeedKn * (to.Time - from.Value.Time).TotalHours
            ? miles
            : null;

    internal readonly record struct Fix(DateTime Time, Position Position);
}
