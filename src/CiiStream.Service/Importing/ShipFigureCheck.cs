using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;
using static System.FormattableString;

namespace CiiStream.Service.Importing;

/// <summary>Compares a file's figures and positions with the stored days of the chosen ship and of the others.</summary>
internal sealed class ShipFigureCheck(Session db, Ship ship, IReadOnlyList<Ship> others)
{
    private const int MaxDaysCompared = 60;
    private const int MinEqualDays = 2;
    private const double MinSeaDayNm = 100;
    private const double MinSeaDayHours = 20;
    private const int MinSeaDays = 7;
    private const int MaxDaysOfHistory = 365;

    // Draft, weather and fouling move a ship's fuel at one speed by up to a half.
    private const double PoorFitRatio = 1.6;
    private const double GoodFitRatio = 1.15;

    // After this long a ship can be anywhere.
    private static readonly TimeSpan MaxTimeToJoin = TimeSpan.FromDays(20);

    /// <summary><paramref name="windows"/> are those of the file's <paramref name="readings"/> alone.</summary>
    public IEnumerable<string> Warnings(List<Reading> readings, List<Window> windows)
    {
        var days = windows.FindAll(window => window is { Period: Period.Day, FuelTonnes: > 0, DistanceNm: >= MinSeaDayNm });
        string?[] warnings = [FindEqualDays([.. days.Take(MaxDaysCompared)]), FindJump(readings), FindBetterFit(days)];
        return warnings.OfType<string>();
    }

    private static bool AreEqual(Window day, Row stored) => Math.Abs(day.DistanceNm - stored.Number("distance_nm") ?? 1) <= 0.5
        && Math.Abs(day.FuelTonnes - stored.Number("fuel_t") ?? 1) <= 0.06;

    /// <summary>The median fuel per mile and knot at sea, which varies little with speed; null for too few days.</summary>
    private static double? FuelLevel(IEnumerable<(double? Tonnes, double? Nm, double? Hours)> days)
    {
        var levels = days.Where(day => day is ( > 0, >= MinSeaDayNm, >= MinSeaDayHours))
            .Select(day => day.Tonnes * day.Hours / (day.Nm * day.Nm)).Order().ToList();
        return levels.Count < MinSeaDays ? null : levels[levels.Count / 2];
    }

    private static double Ratio(double a, double b) => Math.Max(a / b, b / a);

    private static Position? PositionOf(double? latitude, double? longitude) =>
        (latitude, longitude) is ( >= -90 and <= 90, >= -180 and <= 180) and not (0, 0)
            ? new(latitude.Value, longitude.Value)
            : null;

    private IEnumerable<Row> Days(Ship owner, TimeRange starts) => db.Rows(owner.Id, Series.Of(Period.Day), starts);

    private string? FindEqualDays(List<Window> days)
    {
        if (days.Count < MinEqualDays)
        {
            return null;
        }

        foreach (var other in others)
        {
            var isEqual = Days(other, new(days[0].Start, days[^1].End))
                .Join(days, stored => stored.Start, day => day.Start, (stored, day) => AreEqual(day, stored)).ToList();
            var count = isEqual.Count(each => each);
            if (count >= MinEqualDays && 2 * count >= isEqual.Count)
            {
                return Invariant($"On {count} days, its fuel and miles equal those stored for {other.Name ?? other.Id}.");
            }
        }

        return null;
    }

    private string? FindJump(List<Reading> readings)
    {
        var fixes = (
            from reading in readings
            let position = PositionOf(reading[Signal.Latitude], reading[Signal.Longitude])
            where position is not null
            orderby reading.Time
            select (reading.Time, Position: position.Value)).ToList();
        return fixes is [] ? null : FindJump(fixes[0].Time, fixes[0].Position) ?? FindJump(fixes[^1].Time, fixes[^1].Position);
    }

    private string? FindJump(DateTime time, Position position)
    {
        var nearest = (
            from day in Days(ship, new(time - MaxTimeToJoin, time + MaxTimeToJoin))
            let stored = PositionOf(day.Number("latitude_deg"), day.Number("longitude_deg"))
            where stored is not null
            let daysApart = Math.Abs((day.Start - time.Date).Days)
            orderby daysApart
            select (day.Start, DaysApart: daysApart, Nm: stored.Value.DistanceNmTo(position))).FirstOrDefault();

        // A stored position may be of any hour of its day.
        return nearest.Nm > ship.MaxSpeedKn * 24 * (nearest.DaysApart + 1)
            ? Invariant($"Its position on {time:d MMM yyyy} is {nearest.Nm:N0} nm from where {ship.Name ?? ship.Id} was on ")
                + Invariant($"{nearest.Start:d MMM yyyy}. The ship cannot sail so far in that time.")
            : null;
    }

    private string? FindBetterFit(List<Window> days)
    {
        if (FuelLevel(days.Select(day => (day.FuelTonnes, (double?)day.DistanceNm, (double?)day.HoursUnderWay))) is not { } level
            || StoredFuelLevel(ship) is not { } own || Ratio(level, own) < PoorFitRatio)
        {
            return null;
        }

        var best = others
            .Select(other => (Ship: other, Ratio: StoredFuelLevel(other) is { } its ? Ratio(level, its) : double.NaN))
            .Where(each => each.Ratio <= GoodFitRatio).OrderBy(each => each.Ratio).FirstOrDefault().Ship;
        return best is null
            ? null
            : Invariant($"Its fuel for the speed is {level / own:0.0#} times what is usual for {ship.Name ?? ship.Id}, ")
                + $"and fits {best.Name ?? best.Id}.";
    }

    private double? StoredFuelLevel(Ship owner) => FuelLevel(db.LatestRows(owner.Id, Series.Of(Period.Day)).Take(MaxDaysOfHistory)
        .Select(day => (day.Number("fuel_t"), day.Number("distance_nm"), day.Number("hours_under_way"))));
}
