using CiiStream.Core.Geography;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>Joins a ship's fixes into miles sailed, and leaves out the jumps and the wander at the berth.</summary>
internal sealed class Track
{
    // A receiver wanders by tens of metres, and a ship at anchor yaws by more.
    private const double BerthNm = 0.1;
    private const double WanderNm = 0.02;
    private const double RestKn = 0.5;

    private static readonly TimeSpan TimeToShowRest = TimeSpan.FromMinutes(2);
    private static readonly CounterRule AnyLeg = new("position", double.MaxValue, 0, LearnsResolution: false, Clips: true);

    public Fix? Last { get; set; }

    /// <summary>Where the latest leg began.</summary>
    public Position? Before { get; set; }

    /// <summary>A fix too far from the last. If the next one agrees with it, the track goes on from there.</summary>
    public Fix? Suspect { get; set; }

    /// <summary>Where the ship lies; under way, where it was a few minutes ago.</summary>
    public Fix Mark { get; set; }

    public bool IsMoored { get; set; }

    public double Miles { get; set; }

    /// <summary>Bridges missing fixes at the recent speed, as a counter bridges missing values.</summary>
    public Counter Log { get; init; } = new();

    /// <param name="mayLackFix">A reading without a position is no fault.</param>
    public Gain Read(in Reading reading, in Beat beat, bool mayLackFix, Action<Notice> notify)
    {
        var (latitude, longitude) = (reading[Signal.Latitude], reading[Signal.Longitude]);

        // A receiver without a fix says 0, 0, and AIS says 91, 181.
        if (!(Math.Abs(latitude) <= 90 && longitude is >= -180 and <= 360) || (latitude == 0 && longitude == 0))
        {
            if (mayLackFix && double.IsNaN(latitude))
            {
                return Log.Read(double.NaN, beat, AnyLeg, notify) with { IsRepaired = beat.End - Last?.Time > TimeToShowRest };
            }

            notify(new(NoticeKind.MissingValue, reading.Time, AnyLeg.Name));
            return Log.Read(double.NaN, beat, AnyLeg, notify);
        }

        var fix = new Fix(beat.End, new(latitude, longitude > 180 ? longitude - 360 : longitude));
        if (Last is not { } last)
        {
            (Mark, IsMoored) = (fix, true);
        }
        else if (Leg(last, fix) is { } leg)
        {
            Sail(last, leg, fix);
        }
        else if (Suspect is { } suspect && Leg(suspect, fix) is { } legOfSuspect)
        {
            Mark = suspect;
            Sail(suspect, legOfSuspect, fix);
        }
        else
        {
            notify(new(NoticeKind.PositionJump, reading.Time, Value: last.Position.DistanceNmTo(fix.Position)));
            Suspect = fix;
            return Log.Read(double.NaN, beat, AnyLeg, notify);
        }

        (Last, Suspect) = (fix, null);
        return Log.Read(Miles, beat, AnyLeg, notify);
    }

    private static double? Leg(Fix from, Fix to) => from.Position.DistanceNmTo(to.Position) is var miles
        && miles <= WanderNm + (Signals.TopSpeedKn * (to.Time - from.Time).TotalHours) ? miles : null;

    // Moored, nothing counts until the ship has left its berth, and then the way from there.
    private void Sail(Fix from, double leg, Fix to)
    {
        Before = from.Position;
        var (made, time) = (Mark == from ? leg : Mark.Position.DistanceNmTo(to.Position), to.Time - Mark.Time);
        if (IsMoored)
        {
            (Miles, Mark, IsMoored) = made > BerthNm ? (Miles + made, to, false) : (Miles, Mark, true);
            return;
        }

        Miles += leg;
        if (time >= TimeToShowRest)
        {
            (Mark, IsMoored) = (to, made < Math.Min(BerthNm, RestKn * time.TotalHours));
        }
    }

    internal readonly record struct Fix(DateTime Time, Position Position);
}
