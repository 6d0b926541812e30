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

    /// <summary>The fuel saved over the miles of a day at sea before the change. Null if either way has no miles.</summary>
    public static double? TonnesPerDay(YearForecast forecast, RestOfYear before, RestOfYear after)
    {
        var co2PerMile = (before.Co2Tonnes / before.DistanceNm) - (after.Co2Tonnes / after.DistanceNm);
        var tonnes = 24 * before.SpeedKn * co2PerMile * forecast.TypicalDay?.FuelTonnes / forecast.TypicalDay?.Co2Tonnes;
        return tonnes is { } saved && double.IsFinite(saved) ? saved : null;
    }

    public static Recommendation AddTo(Recommendation advice, Window day, IDayScorer? models)
    {
        if (day is not { Period: Period.Day, Forecast: { Profile: not null } forecast }
            || advice.Remedy is not var (signal, value))
        {
            return advice;
        }

        // A speed is compared with the day's own speed, whatever the voyage plan has. Any other change is made as the ship sails.
        if (signal is Signal.Speed)
        {
            forecast = forecast with { Schedule = Schedule.Empty };
        }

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
            || TonnesPerDay(forecast, before, followed) is not { } tonnes
            || forecast.Project(followed)?.Cii - forecast.Project(before)?.Cii is not { } change)
        {
            return advice;
        }

        var what = signal is Signal.Speed ? Invariant($"Sailing at {value:0.0} kn") : "That";
        var effect = Invariant($" {what} {(tonnes < 0 ? "costs" : "saves")} about {Math.Abs(tonnes):0.0#} t a day")
            + (signal is Signal.Speed ? " for the same miles" : "")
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
