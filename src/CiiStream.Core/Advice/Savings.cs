using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Advice;

/// <summary>Puts figures to a day's advice, where there is a basis for them.</summary>
internal static class Savings
{
    // Less would be printed as zero.
    private const double LeastTonnesInWords = 0.005;
    private const double LeastCiiInWords = 0.0005;

    public static Recommendation Cost(Recommendation advice, Window day, IDayScorer? models)
    {
        if (day is not { Period: Period.Day, Prospect: { Pattern: not null } prospect }
            || advice.Remedy is not var (signal, value))
        {
            return advice;
        }

        // Speed is compared at the day's own; anything else at the ship's usual speed.
        var (before, after) = signal is Signal.Speed
            ? (prospect.Sail(day.Mean(Signal.Speed)), prospect.Sail(value))
            : (prospect.Sail(), Response.Of(day, signal, value, models) is { Factor: < 1 and var factor }
                ? prospect.Sail(propulsion: factor)
                : (Remainder?)null);
        if (after is not { } followed
            || prospect.TonnesPerSeaDay(before) - prospect.TonnesPerSeaDay(followed) is not { } tonnes
            || prospect.Project(followed)?.Cii - prospect.Project(before)?.Cii is not { } change)
        {
            return advice;
        }

        var what = signal is Signal.Speed ? Invariant($"Sailing at {value:0.0} kn") : "That";
        var effect = Invariant($" {what} {(tonnes < 0 ? "costs" : "saves")} about {Math.Abs(tonnes):0.0#} t a day")
            + (Math.Abs(change) < LeastCiiInWords
                ? "."
                : Invariant($"; kept up, it changes the year's CII by {change:+0.000;-0.000}."));
        return advice with
        {
            SavingTonnesPerDay = tonnes,
            YearCiiChange = change,
            Text = Math.Abs(tonnes) < LeastTonnesInWords ? advice.Text : advice.Text + effect,
        };
    }
}
