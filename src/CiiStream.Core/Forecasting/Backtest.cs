using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>A projection made at the end of a month, with the year's actual CII. Errors are shares of the actual CII.</summary>
internal sealed record BacktestPoint(string Ship, int Year, int Month, Projection Projection, double CarriedCii, double TrueCii)
{
    public double Error => Math.Abs((Projection.Cii / TrueCii) - 1);

    public double CarriedError => Math.Abs((CarriedCii / TrueCii) - 1);

    public bool IsInRange => TrueCii >= Projection.Low && TrueCii <= Projection.High;

    public double Width => (Projection.High - Projection.Low) / TrueCii;
}

/// <summary>How well the projection would have done on years whose end is known.</summary>
internal static class Backtest
{
    private const int DaysInWeek = 7;

    /// <summary>At the ends of January to November of each ship-year that has data in its last week.</summary>
    public static IEnumerable<BacktestPoint> Points(IEnumerable<Window> days) =>
        from day in days
        let end = (day.Start, day.Projection, day.YearToDate?.Cii)
        group end by (day.Ship.Id, day.Start.Year) into year
        let last = year.Last()
        where last.Cii > 0 && IsInLastWeek(last.Start)
        from month in year.GroupBy(day => day.Start.Month, (_, all) => all.Last())
        where month is { Start.Month: < 12, Projection: not null, Cii: not null }
        select new BacktestPoint(
            year.Key.Id, year.Key.Year, month.Start.Month, month.Projection!, month.Cii!.Value, last.Cii!.Value);

    public static bool IsInLastWeek(DateTime day) => day.AddDays(DaysInWeek).Year > day.Year;

    public static Field[] Summary(IReadOnlyCollection<BacktestPoint> trials) =>
    [
        new("projections", trials.Count),
        new("error_pct", 100 * trials.Average(trial => trial.Error)),
        new("carried_forward_error_pct", 100 * trials.Average(trial => trial.CarriedError)),
        new("band_coverage_pct", 100.0 * trials.Count(trial => trial.IsInRange) / trials.Count),
        new("band_width_pct", 100 * trials.Average(trial => trial.Width)),
    ];
}
