using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>
/// What another value of one signal would do to a day's fuel: it would be <paramref name="Factor"/> times as much.
/// </summary>
internal sealed record FuelSensitivity(double Factor, bool IsModelled)
{
    // Trim trials report savings of a few per cent, over a range of a metre or two.
    private const double FuelSharePerMetreOfTrim = 0.02;

    /// <summary>By the ship's fuel model if it knows the signal; else, for trim, by a rule of thumb; else null.</summary>
    public static FuelSensitivity? Of(Window day, Signal signal, double value, IDayScorer? models)
    {
        if (day.Mean(signal) is not { } now)
        {
            return null;
        }

        if (Expected(day) is > 0 and var before && Expected(day.With(signal, value)) is { } after
            && (after != before || value == now))
        {
            return new(after / before, IsModelled: true);
        }

        var best = day.Ship.Advice.BestTrimM ?? (day.Score ?? models?.Score(day, _ => { }))?.BestTrimM
            ?? (now > day.Ship.Advice.MaxTrimM ? day.Ship.Advice.MaxTrimM : null);
        return signal is Signal.Trim && best is { } trim
            ? new(Math.Exp(FuelSharePerMetreOfTrim * (Math.Abs(value - trim) - Math.Abs(now - trim))), IsModelled: false)
            : null;

        double? Expected(Window window) => models?.Score(window, _ => { })?.ExpectedFuelTonnes;
    }
}
