using CiiStream.Core.Geography;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>Turns position fixes into miles sailed, leaving out jumps, late copies and the drift at the berth.</summary>
internal sealed class Track
{
    // A receiver wanders by tens of metres, and a ship at anchor yaws by more.
    private const double BerthNm = 0.1;
    private const double FixErrorNm = 0.02;
    private const double MinScatterNm = 0.0005;
    private const double RestKn = 0.5;
    private const double MakingWayKn = 2;

    // An hour's sailing: a fix further astern is no late copy.
    private const double MaxLagNm = 30;
    private const int StepsToTurnBack = 2;

    private static readonly TimeSpan MinRestTime = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan MaxScatterInterval = TimeSpan.FromSeconds(90);
    private static readonly TimeSpan MaxStuckTime = TimeSpan.FromDays(1);
    private static readonly CounterRule AnyLeg = new("position", double.MaxValue, 0, LearnsResolution: false, Clips: true);

    public Fix? Last { get; set; }

    /// <summary>The position of the fix before the last.</summary>
    public Position? Before { get; set; }

    /// <summary>Since when the last position has been repeated; null if it is new.</summary>
    public DateTime? StuckSince { get; set; }

    /// <summary>A fix too far from the last, or astern of it. If later ones agree, the track goes on from there.</summary>
    public Fix? Suspect { get; set; }

    /// <summary>How many suspects in a row lay further astern than the one before.</summary>
    public int StepsAstern { get; set; }

    /// <summary>Where the ship lies; under way, where it was a few minutes ago.</summary>
    public Fix Mark { get; set; }

    public bool IsMoored { get; set; }

    public TrackLeg? Leg { get; set; }

    public FixScatter Scatter { get; init; } = new();

    /// <summary>Since the first fix of the day.</summary>
    public double Miles { get; set; }

    /// <summary>Bridges missing fixes at the recent speed, as a counter bridges missing values.</summary>
    public Counter Log { get; init; } = new();

    /// <summary>The ship is making way, though its fixes scatter so much that some add no miles.</summary>
    internal bool IsAdvancingUnevenly => !IsMoored && Scatter.Nm > MinScatterNm;

    private double ToleranceNm => double.MaxNative(BerthNm, 4 * Scatter.Nm);

    /// <summary>
    /// The miles up to this reading. The speed is NaN if unknown. With <paramref name="mayLackFix"/>, a missing position gives no
    /// notice.
    /// </summary>
    public InstrumentDelta Read(in Reading reading, in ReadingSpan span, double speedKn, bool mayLackFix, Action<Notice> notify)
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
            Last = fix;
            Mark = fix;
            IsMoored = true;
            return Log.Read(Miles, span, AnyLeg, notify);
        }

        if (fix.Time.Ticks / TimeSpan.TicksPerDay != last.Time.Ticks / TimeSpan.TicksPerDay)
        {
            CountFromZero();
        }

        var stepNm = last.DistanceNmTo(fix);
        var step = Offset.Between(last.Position, fix.Position);
        if (IsLateCopy(last, fix, step, stepNm))
        {
            var standInKn = speedKn >= 0 ? speedKn : Suspect is null ? Log.RecentPerHour : 0;
            ReplaceSuspect(fix, notify);
            return Log.StandIn(standInKn * span.Hours);
        }

        var berth = IsMoored ? Mark : (Fix?)null;
        var milesBefore = Miles;
        if (CanReach(stepNm, fix.Time - last.Time) || CatchesUp(fix, stepNm, speedKn))
        {
            ReplaceSuspect(null, notify);
            Sail(last, fix, step, stepNm);
        }
        else if (Suspect is { } suspect && CanReach(suspect.DistanceNmTo(fix), fix.Time - suspect.Time))
        {
            ConfirmSuspect(last, suspect, fix, notify);
        }
        else
        {
            ReplaceSuspect(fix, notify);
            return Log.Read(double.NaN, span, AnyLeg, notify);
        }

        // The speed stands in for a position that sticks, and is subtracted again when the position catches up.
        if (stepNm == 0 && speedKn > MakingWayKn && !span.IsGap)
        {
            return Log.StandIn(speedKn * span.Hours) with { IsRepaired = fix.Time - StuckSince > MinRestTime };
        }

        var delta = Log.Read(Miles, span, AnyLeg, notify);
        if (berth is { } left && !IsMoored)
        {
            // The distance from the berth comes in one step, which says nothing of the speed.
            Log.RecentPerHour = (Miles - milesBefore) / Math.Max((fix.Time - left.Time).TotalHours, MinRestTime.TotalHours);
        }

        return delta;
    }

    /// <summary>Gives up the suspect, with a notice if it was a jump.</summary>
    public void ReplaceSuspect(Fix? next, Action<Notice> notify)
    {
        if (Suspect is { } suspect && Last is { } last && last.DistanceNmTo(suspect) is var miles
            && !CanReach(miles, suspect.Time - last.Time))
        {
            notify(new(NoticeKind.PositionJump, suspect.Time, Value: miles));
        }

        Suspect = next;
    }

    // A total since the first fix would keep a late fix in the state for ever.
    private void CountFromZero()
    {
        Leg?.StartNm -= Miles;
        Log.Last = Log.Last is { } last ? last with { Value = last.Value - Miles } : null;
        Log.High -= Miles;
        Miles = 0;
    }

    private bool CanReach(double miles, TimeSpan time) => miles <= ToleranceNm + (Signals.MaxSpeedKn * time.TotalHours);

    // A late copy lies astern, and the fixes after it lie further ahead. A ship that has turned back keeps going.
    private bool IsLateCopy(Fix last, Fix fix, Offset step, double stepNm)
    {
        var isAstern = !IsMoored && stepNm is > FixErrorNm and < MaxLagNm && fix.Time - last.Time < Fix.SparseInterval
            && Leg is { } leg && leg.LeadsBack(step);
        StepsAstern = isAstern && Suspect is { } suspect && stepNm > last.DistanceNmTo(suspect) ? StepsAstern + 1 : 0;
        return isAstern && StepsAstern < StepsToTurnBack;
    }

    // A position was stuck if its next step matches about the ship's speed, or its speed before.
    private bool CatchesUp(Fix fix, double stepNm, double speedKn)
    {
        var expectedKn = speedKn > MakingWayKn ? speedKn : Log.Moved.Value;
        return expectedKn > MakingWayKn && SpeedSinceStuck(fix, stepNm) / expectedKn is > 0.5 and < 2;
    }

    /// <summary>NaN unless the position was stuck, and the ship can have sailed the miles since.</summary>
    private double SpeedSinceStuck(Fix fix, double miles) =>
        fix.Time - StuckSince is { } time && time <= MaxStuckTime && CanReach(miles, time) ? miles / time.TotalHours : double.NaN;

    private void ConfirmSuspect(Fix last, Fix suspect, Fix fix, Action<Notice> notify)
    {
        var jumpNm = last.DistanceNmTo(suspect);
        var stepNm = suspect.DistanceNmTo(fix);
        var jumpKn = SpeedSinceStuck(suspect, jumpNm);
        var sailsOn = stepNm / (fix.Time - suspect.Time).TotalHours > jumpKn / 2;
        if (sailsOn || (jumpKn > 0 && suspect.Time - StuckSince < Fix.SparseInterval))
        {
            Suspect = null;
            Sail(last, suspect, Offset.Between(last.Position, suspect.Position), jumpNm);
        }
        else
        {
            // The miles that were estimated in place of the jump stand.
            ReplaceSuspect(null, notify);
            Miles += Log.Debt;
            Mark = suspect;
            Leg = null;
            StuckSince = null;
        }

        Sail(suspect, fix, Offset.Between(suspect.Position, fix.Position), stepNm);
    }

    // While the ship is moored, no miles count. When it leaves the berth, the distance from the berth is added.
    private void Sail(Fix from, Fix to, Offset step, double stepNm)
    {
        // Between slower fixes a ship can really zigzag, and only coarse rounding is large enough to matter.
        var interval = to.Time - from.Time;
        if (interval >= Fix.SparseInterval || (interval > MaxScatterInterval && !to.IsCoarse))
        {
            Scatter.Clear();
        }
        else if (stepNm > 0)
        {
            Scatter.Add(step, (to.Time - (StuckSince ?? from.Time)).TotalHours);
        }

        StuckSince = stepNm > 0 ? null : StuckSince ?? from.Time;
        Before = from.Position;
        Last = to;
        Leg ??= TrackLeg.From(IsMoored ? Mark : from, Miles);
        if (IsMoored && Mark.DistanceNmTo(to) <= ToleranceNm)
        {
            return;
        }

        Miles = double.MaxNative(Miles, Leg.Extend(from, to, stepNm, Scatter.Nm));
        var time = to.Time - Mark.Time;
        if (IsMoored || time >= MinRestTime)
        {
            var made = Mark == from ? stepNm : Mark.DistanceNmTo(to);
            IsMoored = !IsMoored && made < Math.Min(BerthNm, RestKn * time.TotalHours);
            Mark = to;
        }
    }
}
