using CiiStream.Core.Geography;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>Turns position fixes into miles sailed, leaving out jumps and the receiver's drift at the berth.</summary>
internal sealed class Track
{
    // A receiver wanders by tens of metres, and a ship at anchor yaws by more.
    private const double BerthNm = 0.1;
    private const double FixErrorNm = 0.02;
    private const double RestKn = 0.5;

    private static readonly TimeSpan MinRestTime = TimeSpan.FromMinutes(2);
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

    /// <summary>The miles up to this reading. With <paramref name="mayLackFix"/>, a missing position gives no notice.</summary>
    public InstrumentDelta Read(in Reading reading, in ReadingSpan span, bool mayLackFix, Action<Notice> notify)
    {
        var latitude = reading[Signal.Latitude];
        var longitude = reading[Signal.Longitude];

        // A receiver without a fix says 0, 0, and AIS says 91, 181.
        if (!(Math.Abs(latitude) <= 90 && longitude is >= -180 and <= 360) || (latitude == 0 && longitude == 0))
        {
            if (mayLackFix && double.IsNaN(latitude))
            {
                return Log.Read(double.NaN, span, AnyLeg, notify) with { IsRepaired = span.End - Last?.Time > MinRestTime };
            }

            notify(new(NoticeKind.MissingValue, reading.Time, AnyLeg.Name));
            return Log.Read(double.NaN, span, AnyLeg, notify);
        }

        var fix = new Fix(span.End, new(latitude, longitude > 180 ? longitude - 360 : longitude));
        if (Last is not { } last)
        {
            Mark = fix;
            IsMoored = true;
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
            return Log.Read(double.NaN, span, AnyLeg, notify);
        }

        Last = fix;
        Suspect = null;
        return Log.Read(Miles, span, AnyLeg, notify);
    }

    private static double? Leg(Fix from, Fix to)
    {
        var miles = from.Position.DistanceNmTo(to.Position);
        return miles <= FixErrorNm + (Signals.MaxSpeedKn * (to.Time - from.Time).TotalHours) ? miles : null;
    }

    // While the ship is moored, no miles count. When it leaves the berth, the distance from the berth is added.
    private void Sail(Fix from, double leg, Fix to)
    {
        Before = from.Position;
        var made = Mark == from ? leg : Mark.Position.DistanceNmTo(to.Position);
        var time = to.Time - Mark.Time;
        if (IsMoored)
        {
            if (made > BerthNm)
            {
                Miles += made;
                Mark = to;
                IsMoored = false;
            }

            return;
        }

        Miles += leg;
        if (time >= MinRestTime)
        {
            Mark = to;
            IsMoored = made < Math.Min(BerthNm, RestKn * time.TotalHours);
        }
    }

    internal readonly record struct Fix(DateTime Time, Position Position);
}
