using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Influx;

/// <summary>Which points a window becomes. Safe to share between threads.</summary>
internal sealed class WindowPoints
{
    public const string ShipTag = "ship";

    // Grafana's thresholds are constants and its alerts read only numbers, so limits and ratings travel with the point.
    private static readonly WindowFields.Column[] ForGrafana =
    [
        new("boundary_ab", w => w.Requirement?.Boundaries.Superior),
        new("boundary_bc", w => w.Requirement?.Boundaries.Lower),
        new("boundary_cd", w => w.Requirement?.Boundaries.Upper),
        new("boundary_de", w => w.Requirement?.Boundaries.Inferior),
        new("rating_number", w => Number(w.Rating)),
        new("ytd_rating_number", w => Number(w.YearToDate?.Rating)),
    ];

    private readonly IReadOnlyList<WindowFields.Column> _columns;
    private readonly IReadOnlyList<WindowFields.Column> _dailyColumns;

    /// <exception cref="Core.InputException">A ship or grade has a name that InfluxDB cannot hold.</exception>
    public WindowPoints(IReadOnlyCollection<Ship> ships)
    {
        _columns = new WindowFields(ships).All;
        _dailyColumns = [.. _columns, .. ForGrafana];
        foreach (var name in ships.Select(ship => ship.Id).Concat(_columns.Select(column => column.Name)))
        {
            LineProtocol.CheckName(name);
        }
    }

    /// <summary>The measurement of a period. That of the year has a point for each day: the year up to its end.</summary>
    public static string Measurement(Period period) => period is Period.Year ? "cii_ytd" : $"cii_{period.Name()}";

    /// <summary>A day also gives its year to date, so a year gives nothing more.</summary>
    public IReadOnlyList<string> Lines(Window window) => window switch
    {
        { Period: Period.Year } => [],
        { Period: Period.Day, YearToDate: { } year } =>
            [Line(window, window.Start), Line(year with { YearToDate = year }, window.Start)],
        _ => [Line(window, window.Start)],
    };

    private static double? Number(Rating? rating) => (int?)rating + 1;

    // Never null, since every window has a distance.
    private string Line(Window window, DateTime time) => LineProtocol.Line(
        Measurement(window.Period),
        [(ShipTag, window.Ship.Id)],
        time,
        (window.Period is Period.Day or Period.Year ? _dailyColumns : _columns)
            .Select(column => new Field(column.Name, column.Of(window))))!;
}
