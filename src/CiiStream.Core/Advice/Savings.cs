using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Advice;

/// <summary>Adds the fuel saving and the CII change to a day's advice, where they can be estimated.</summary>
internal static class Savings
{
    // Less would be printed as zero.
    private const double MinPrintedTonnes = 0.005;
    private const double MinPrintedCii = 0.0005;

    public static Recommendation AddTo(Recommendation advice, Window day, IDayScorer? models)
    {
        if (day is not { Period: Period.Day, Forecast: { Profile: not null } forecast }
            || advice.Remedy is not var (signal, value))
        {
            return advice;
        }

        // A speed is compared with the day's own speed. Any other change is evaluated at the ship's usual speed.
        var before = forecast.Sail(signal is Signal.Speed ? day.Mean(Signal.Speed) : null);
        RestOfYear? after = null;
        if (signal is Signal.Speed)
        {
            after = forecast.Sail(value);
        }
        else if (FuelSensitivity.Of(day, signal, value, models) is { Factor: < 1 and var factor })
        {
            after = forecast.Sail(propulsion: factor);
        }

        if (after is not { } followed
            || forecast.TonnesPerSeaDay(before) - forecast.TonnesPerSeaDay(followed) is not { } tonnes
            || forecast.Project(followed)?.Cii - forecast.Project(before)?.Cii is not { } change)
        {
            return advice;
        }

        var what = signal is Signal.Speed ? Invariant($"Sailing at {value:0.0} kn") : "That";
        var effect = Invariant($" {what} {(tonnes < 0 ? "costs" : "saves")} about {Math.Abs(tonnes):0.0#} t a day")
            + (Math.Abs(change) < MinPrintedCii
                ? "."
                : Invariant($"; kept up, it changes the year's CII by {change:+0.000;-0.000}."));
        return advice with
        {
            SavingTonnesPerDay = tonnes,
            YearCiiChange = change,
            Text = Math.Abs(tonnes) < MinPrintedTonnes ? advice.Text : advice.Text + effect,
        };
    }
}
