using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.App.Replays;

/// <summary>Compares each ship's fuel with the IMO's reference line for its type and size, to catch a wrong unit.</summary>
internal sealed class FuelUnitCheck(QualitySummary quality)
{
    private const double MaxRatio = 6;
    private const double TypicalSpeedKn = 13;

    // An hour at rest burns about as much as a mile or two under way.
    private const double MilesPerHourAtRest = 1.5;

    private static readonly (double Factor, bool OfRates, string Small, string Large)[] UnitMistakes =
    [
        (1_000, false, "kg or L", "t or m3"),
        (24, true, "a rate per day", "a rate per hour"),
        (60, true, "a rate per hour", "a rate per minute"),
        (3_600, true, "a rate per hour", "a rate per second"),
        (24_000, true, "kg/day", "t/h"),
    ];

    private readonly OrderedDictionary<string, (Ship Ship, double Tonnes, double Miles, double RestHours)> _sums = [];

    public IEnumerable<string> Warnings =>
        from sum in _sums.Values
        where sum.Ship.Meters.Count > 0 && sum.Miles >= 1
        let refused = quality.RejectedTonnesPerHour(sum.Ship, sum.Miles / TypicalSpeedKn / 4)
            / (sum.Ship.TypicalTonnesPerNm * TypicalSpeedKn)
        let maxRatio = sum.Tonnes / (sum.Ship.TypicalTonnesPerNm * sum.Miles)
        let minRatio = maxRatio * sum.Miles / (sum.Miles + (MilesPerHourAtRest * sum.RestHours))
        let metered = minRatio > 1 ? minRatio : Math.Min(maxRatio, 1)
        let ratio = refused > MaxRatio ? refused : metered
        where ratio is > MaxRatio or (> 0 and < 1 / MaxRatio)
        select Warning(sum.Ship, ratio);

    /// <summary>All windows must be of the same period, or fuel is counted twice.</summary>
    public void Add(Window window)
    {
        var (_, tonnes, miles, rest) = _sums.GetValueOrDefault(window.Ship.Id);
        _sums[window.Ship.Id] = (window.Ship, tonnes + ((window.FuelTonnes + window.UnpairedFuelTonnes) ?? 0),
            miles + window.DistanceNm + window.UnpairedDistanceNm,
            rest + Math.Max(0, (window.Coverage * (window.End - window.Start).TotalHours) - window.HoursUnderWay));
    }

    private static string Warning(Ship ship, double ratio)
    {
        var size = Math.Max(ratio, 1 / ratio);
        var hasRates = ship.Meters.Any(meter => meter.Kind is MeterKind.Rate);
        var (factor, _, small, large) = UnitMistakes.Where(each => hasRates || !each.OfRates)
            .MinBy(each => Math.Abs(Math.Log(size / each.Factor)));
        var (logged, read) = ratio > 1 ? (small, large) : (large, small);
        var cause = Math.Abs(Math.Log(size / factor)) < Math.Log(3)
            ? Invariant($"A unit is likely wrong by a factor of {factor:N0}: {logged} in the log, read as {read}.")
            : "Check the kind and unit of each meter, the unit of distance or speed, and the ship's size.";
        var share = ratio > 1 ? Invariant($"{size:N0} times") : Invariant($"1/{size:N0} of");
        return $"Warning: {ship.Id} burns about {share} what is usual for a {ship.Particulars.Type.Name()} of its size. {cause}";
    }
}
