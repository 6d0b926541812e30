using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>How one counter's steps are judged, in the counter's own unit.</summary>
/// <param name="Name">For notices.</param>
/// <param name="MaxPerHour">The highest believable rate.</param>
/// <param name="Resolution">The smallest step; with <paramref name="LearnsResolution"/>, the largest it may be.</param>
/// <param name="LearnsResolution">The digits that the counter shows tell its resolution.</param>
/// <param name="Clips">Every step up counts, and none is judged.</param>
internal sealed record CounterRule(string Name, double MaxPerHour, double Resolution, bool LearnsResolution, bool Clips = false);

/// <summary>Turns a running total that flickers, sticks, jumps and resets into what was used in each interval.</summary>
internal sealed class Counter
{
    private const double RecentHours = 0.25;
    private const double RarestUpdateHours = 6;
    private const double FinestResolution = 1e-4;

    /// <summary>The last value believed.</summary>
    public TimedValue? Last { get; set; }

    /// <summary>A value that is either wild or the first after a jump. The next one tells which.</summary>
    public TimedValue? Suspect { get; set; }

    public double High { get; set; }

    /// <summary>What was credited without a reading, to be taken off the next steps.</summary>
    public double Debt { get; set; }

    /// <summary>The part of the debt that stands as the estimate if the suspect is a jump.</summary>
    public double DebtAtSuspect { get; set; }

    public double RecentPerHour { get; set; }

    /// <summary>When the counter last changed, and the recent rate then.</summary>
    public TimedValue Moved { get; set; }

    public double Resolution { get; set; } = double.NaN;

    /// <summary>The gain over <paramref name="beat"/>. A missing value is NaN.</summary>
    public Gain Read(double value, in Beat beat, CounterRule rule, Action<Notice> notify)
    {
        var now = new TimedValue(beat.End, value);
        if (double.IsNaN(value))
        {
            return Credit(beat);
        }

        LearnResolution(value, rule);
        if (Last is not { } last)
        {
            CountOnFrom(now);
            return Gain.Unknown;
        }

        if (!rule.Clips && !IsBelievable(last, now, beat, rule))
        {
            return Doubt(last, now, beat, rule, notify);
        }

        Dismiss(rule, notify);
        High = rule.Clips ? last.Value : High;
        return Advance(now, beat);
    }

    /// <summary>Takes the suspect, if there is one, as the start of a new count.</summary>
    public void Confirm(CounterRule rule, Action<Notice> notify)
    {
        if (Suspect is { } suspect)
        {
            notify(new(NoticeKind.CounterJump, suspect.Time, rule.Name, suspect.Value - Last!.Value.Value));
            CountOnFrom(suspect);
            (Suspect, Debt) = (null, Debt - DebtAtSuspect);
        }
    }

    private Gain Doubt(TimedValue last, TimedValue now, in Beat beat, CounterRule rule, Action<Notice> notify)
    {
        if (CatchesUp(last, now, rule))
        {
            Dismiss(rule, notify);
            return Advance(now, beat with { Hours = (now.Time - Moved.Time).TotalHours });
        }

        if (Suspect is { } suspect && IsBelievable(suspect, now, beat, rule))
        {
            if (now.Value == suspect.Value && (now.Value == 0 || Signals.IsSentinel(now.Value)) && beat.Bridges(last.Time))
            {
                return Credit(beat);
            }

            Confirm(rule, notify);
            return Advance(now, beat);
        }

        Dismiss(rule, notify);
        var credit = Credit(beat);
        (Suspect, DebtAtSuspect) = (now, Debt);
        return credit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dismiss(CounterRule rule, Action<Notice> notify)
    {
        if (Suspect is { } wild)
        {
            notify(new(NoticeKind.MissingValue, wild.Time, rule.Name, wild.Value));
            Suspect = null;
        }
    }

    private void CountOnFrom(TimedValue sample) => (Last, High, Moved) = (sample, sample.Value, new(sample.Time, RecentPerHour));

    // However long the silence, a step back gets no more room than the gap limit gives, and a fall by half is a reset.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBelievable(TimedValue from, TimedValue to, in Beat beat, CounterRule rule)
    {
        var (step, hours) = (to.Value - from.Value, (to.Time - from.Time).TotalHours);
        return step >= -Resolution
            ? step <= (rule.MaxPerHour * hours) + Resolution
            : -step <= (rule.MaxPerHour * Math.Min(hours, beat.GapLimit.TotalHours)) + Resolution && to.Value > from.Value / 2;
    }

    // A counter that stood still was stuck if it makes up for it at about its old rate. One that is seldom updated
    // has no old rate to go by, and may show any ordinary one.
    private bool CatchesUp(TimedValue last, TimedValue now, CounterRule rule)
    {
        var hours = (now.Time - Moved.Time).TotalHours;
        var perHour = (now.Value - last.Value) / hours;
        return Moved.Time < last.Time && perHour > 0
            && (perHour / Moved.Value is > 0.5 and < 2 || (hours <= RarestUpdateHours && perHour <= rule.MaxPerHour / 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Gain Advance(TimedValue now, in Beat beat)
    {
        var last = Last!.Value;
        var rise = double.MaxNative(0, now.Value - High);
        var hours = (now.Time - last.Time).TotalHours;
        var repaid = double.MinNative(rise, Debt);
        var spanned = double.MaxNative(hours, beat.Hours);
        var weight = RecentPerHour == 0 ? 1 : double.MinNative(1, spanned / RecentHours);
        RecentPerHour += weight * ((rise / spanned) - RecentPerHour);
        (Last, High, Debt) = (now, double.MaxNative(High, now.Value), Debt - repaid);
        if (now.Value != last.Value)
        {
            Moved = new(now.Time, RecentPerHour);
        }

        // After a silence past the limit, the intervals between were left out, and their fuel must be too.
        var share = hours > beat.Hours && !beat.Bridges(last.Time) ? beat.Hours / hours : 1;
        var own = double.MinNative(rise - repaid, rise * share);
        return new(own, Overdue: rise - repaid - own);
    }

    private Gain Credit(in Beat beat)
    {
        if (Last is not { } last || !beat.Bridges(last.Time))
        {
            return Gain.Unknown;
        }

        Debt += RecentPerHour * beat.Hours;
        return new(RecentPerHour * beat.Hours, IsRepaired: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LearnResolution(double value, CounterRule rule)
    {
        if (double.IsNaN(Resolution))
        {
            Resolution = rule.Resolution;
        }

        var saysNothingNew = Resolution <= 1 && double.IsInteger(value);
        while (rule.LearnsResolution && !saysNothingNew && Resolution > FinestResolution
            && Math.Abs((value / Resolution) - Math.Round(value / Resolution)) > 1e-5)
        {
            Resolution /= 10;
        }
    }
}
