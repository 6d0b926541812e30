using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>The limits for checking one counter's steps, in the counter's own unit.</summary>
/// <param name="Name">For notices.</param>
/// <param name="MaxPerHour">The highest believable rate.</param>
/// <param name="Resolution">The smallest step; with <paramref name="LearnsResolution"/>, the largest it may be.</param>
/// <param name="LearnsResolution">The resolution is inferred from the digits that the counter shows.</param>
/// <param name="Clips">Every step up counts, without a plausibility check.</param>
internal sealed record CounterRule(string Name, double MaxPerHour, double Resolution, bool LearnsResolution, bool Clips = false);

/// <summary>Turns a running total that flickers, sticks, jumps and resets into what was used in each interval.</summary>
internal sealed class Counter
{
    private const double RecentHours = 0.25;
    private const double MaxUpdateHours = 6;
    private const double MinResolution = 1e-4;

    // The rate of a counter that stands still falls to this and no further, so that it forgets its past.
    private const double MinPerHour = 1e-12;

    /// <summary>The last accepted value.</summary>
    public TimedValue? Last { get; set; }

    /// <summary>A value that is either an outlier or the first after a jump. The next value decides which.</summary>
    public TimedValue? Suspect { get; set; }

    public double High { get; set; }

    /// <summary>The amount that was estimated without a reading. It is subtracted from the next steps.</summary>
    public double Debt { get; set; }

    /// <summary>The part of the debt that is kept as the estimate if the suspect turns out to be a jump.</summary>
    public double DebtAtSuspect { get; set; }

    public double RecentPerHour { get; set; }

    /// <summary>When the counter last changed, and the recent rate then.</summary>
    public TimedValue Moved { get; set; }

    public double Resolution { get; set; } = double.NaN;

    /// <summary>The amount used during <paramref name="span"/>. A missing value is NaN.</summary>
    public InstrumentDelta Read(double value, in ReadingSpan span, CounterRule rule, Action<Notice> notify)
    {
        var now = new TimedValue(span.End, value);
        if (double.IsNaN(value))
        {
            return Estimate(span);
        }

        LearnResolution(value, rule);
        if (Last is not { } last)
        {
            RestartFrom(now);
            return InstrumentDelta.Unknown;
        }

        if (!rule.Clips && !IsPlausible(last, now, span, rule))
        {
            return ReadImplausible(last, now, span, rule, notify);
        }

        DiscardSuspect(rule, notify);
        if (rule.Clips)
        {
            High = last.Value;
        }

        return Advance(now, span);
    }

    /// <summary>Counts an estimate in place of a value. It is subtracted from the next steps.</summary>
    public InstrumentDelta StandIn(double amount)
    {
        Debt += amount;
        return new(amount, IsRepaired: true);
    }

    /// <summary>Takes the suspect, if there is one, as the start of a new count.</summary>
    public void ConfirmJump(CounterRule rule, Action<Notice> notify)
    {
        if (Suspect is { } suspect)
        {
            notify(new(NoticeKind.CounterJump, suspect.Time, rule.Name, suspect.Value - Last!.Value.Value));
            RestartFrom(suspect);
            Suspect = null;
            Debt = Debt - DebtAtSuspect;
        }
    }

    private InstrumentDelta ReadImplausible(
        TimedValue last, TimedValue now, in ReadingSpan span, CounterRule rule, Action<Notice> notify)
    {
        if (CatchesUp(last, now, rule))
        {
            DiscardSuspect(rule, notify);
            return Advance(now, span with { Hours = (now.Time - Moved.Time).TotalHours });
        }

        if (Suspect is { } suspect && IsPlausible(suspect, now, span, rule))
        {
            if (now.Value == suspect.Value && (now.Value == 0 || Signals.IsSentinel(now.Value))
                && span.IsWithinGapLimit(last.Time))
            {
                return Estimate(span);
            }

            ConfirmJump(rule, notify);
            return Advance(now, span);
        }

        DiscardSuspect(rule, notify);
        var estimate = Estimate(span);
        Suspect = now;
        DebtAtSuspect = Debt;
        return estimate;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DiscardSuspect(CounterRule rule, Action<Notice> notify)
    {
        if (Suspect is { } outlier)
        {
            notify(new(NoticeKind.MissingValue, outlier.Time, rule.Name, outlier.Value));
            Suspect = null;
        }
    }

    private void RestartFrom(TimedValue sample)
    {
        Last = sample;
        High = sample.Value;
        Moved = new(sample.Time, RecentPerHour);
    }

    // A fall by half is a reset. A fall across a gap is no flicker either: one of the two rows has a wrong date, and waiting for
    // the higher value would lose all that a slow counter adds until then.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlausible(TimedValue from, TimedValue to, in ReadingSpan span, CounterRule rule)
    {
        var step = to.Value - from.Value;
        var hours = (to.Time - from.Time).TotalHours;
        return step >= -Resolution
            ? step <= (rule.MaxPerHour * hours) + Resolution
            : to.Time - from.Time <= span.GapLimit && -step <= (rule.MaxPerHour * hours) + Resolution
                && to.Value > from.Value / 2;
    }

    // An unchanged counter was stuck if its next step matches about its earlier rate. A counter that is seldom updated has no
    // earlier rate, so any ordinary rate is accepted.
    private bool CatchesUp(TimedValue last, TimedValue now, CounterRule rule)
    {
        var hours = (now.Time - Moved.Time).TotalHours;
        var perHour = (now.Value - last.Value) / hours;
        return Moved.Time < last.Time && perHour > 0
            && (perHour / Moved.Value is > 0.5 and < 2 || (hours <= MaxUpdateHours && perHour <= rule.MaxPerHour / 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private InstrumentDelta Advance(TimedValue now, in ReadingSpan span)
    {
        var last = Last!.Value;
        var rise = double.MaxNative(0, now.Value - High);
        var hours = (now.Time - last.Time).TotalHours;
        var repaid = double.MinNative(rise, Debt);
        var spanned = double.MaxNative(hours, span.Hours);
        var weight = RecentPerHour == 0 ? 1 : double.MinNative(1, spanned / RecentHours);
        RecentPerHour += weight * ((rise / spanned) - RecentPerHour);
        RecentPerHour = RecentPerHour is > 0 and < MinPerHour ? MinPerHour : RecentPerHour;
        Last = now;
        High = double.MaxNative(High, now.Value);
        Debt = Debt - repaid;
        if (now.Value != last.Value)
        {
            Moved = new(now.Time, RecentPerHour);
        }

        // After a silence past the limit, the intervals between were left out, and their fuel must be too.
        var share = hours > span.Hours && !span.IsWithinGapLimit(last.Time) ? span.Hours / hours : 1;
        var own = double.MinNative(rise - repaid, rise * share);
        return new(own, Overdue: rise - repaid - own);
    }

    private InstrumentDelta Estimate(in ReadingSpan span) =>
        Last is { } last && span.IsWithinGapLimit(last.Time) ? StandIn(RecentPerHour * span.Hours) : InstrumentDelta.Unknown;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LearnResolution(double value, CounterRule rule)
    {
        if (double.IsNaN(Resolution))
        {
            Resolution = rule.Resolution;
        }

        var fitsResolution = Resolution <= 1 && double.IsInteger(value);
        while (rule.LearnsResolution && !fitsResolution && Resolution > MinResolution
            && Math.Abs((value / Resolution) - Math.Round(value / Resolution)) > 1e-5)
        {
            Resolution /= 10;
        }
    }
}
