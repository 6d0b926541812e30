using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Advice;

internal enum LeverKind
{
    Speed,
    PortTime,
    Hull,
    Trim,
}

/// <summary>A change of a size that an operator can make, and what it does to a year.</summary>
/// <param name="Kind">What is changed.</param>
/// <param name="Action">The subject of a sentence, such as "Cleaning the hull".</param>
/// <param name="TonnesPerDay">Saved over the miles of a day at sea as it is now.</param>
/// <param name="Result">The year's end with the change.</param>
internal sealed record Lever(LeverKind Kind, string Action, double? TonnesPerDay, Projection Result)
{
    private const double PortShareSaved = 0.2;
    private static readonly TimeSpan FoulingRemoved = TimeSpan.FromDays(182);

    /// <summary>The one that lowers the year's CII most. Null with too little history.</summary>
    public static Lever? Largest(YearForecast forecast, double? bestTrimM, IDayScorer? models)
    {
        if (forecast is not { Profile: { } profile, HoursLeft: > 0 })
        {
            return null;
        }

        var now = forecast.Sail();
        var slower = Math.Max(Plan.MinSpeedKn, Math.Round(now.SpeedKn - 1, 1));
        var portHours = now.Hours - now.SeaHours;
        var hullGain = Math.Max(Plan.DefaultHullGain, 1 - (1 / profile.Curve.Fouling.After(FoulingRemoved)));
        var trim = bestTrimM is { } best && forecast.TypicalDay is { } day
            ? FuelSensitivity.Of(day, Signal.Trim, best, models)
            : null;

        // With a voyage plan, only the time after it can change.
        var lessPort = forecast.Sail(portHours: (1 - PortShareSaved) * portHours);
        (LeverKind Kind, FormattableString Action, RestOfYear Way)[] changes =
        [
            (LeverKind.Speed, $"Sailing at {slower:0.0} kn instead of {now.SpeedKn:0.0}", forecast.Sail(slower)),
            (LeverKind.PortTime, $"Spending {(lessPort.SeaHours - now.SeaHours) / 24:0.#} days less in port", lessPort),
            (LeverKind.Hull, $"Cleaning the hull, if it gains {100 * hullGain:0} %,", forecast.Sail(propulsion: 1 - hullGain)),
            (LeverKind.Trim, $"A trim of {bestTrimM:0.0#} m", forecast.Sail(propulsion: trim?.Factor ?? 1)),
        ];

        var (kind, action, rest) = changes.MinBy(change => forecast.CiiWith(change.Way));
        return forecast.CiiWith(rest) < forecast.CiiWith(now) && forecast.Project(rest) is { } result
            ? new(kind, Invariant(action), Savings.TonnesPerDay(forecast, now, rest), result)
            : null;
    }
}
