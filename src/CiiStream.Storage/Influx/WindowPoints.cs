using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Influx;

/// <summary>Which points a window becomes. Safe to share between threads.</summary>
internal sealed class WindowPoints
{
    public const string ShipTag = "ship";

    private readonly WindowRows _rows;

    /// <inheritdoc cref="CheckNames"/>
    public WindowPoints(IReadOnlyCollection<Ship> ships)
    {
        CheckNames(ships);
        _rows = new(ships);
    }

    /// <exception cref="Core.InputException">A ship or grade has a name that InfluxDB cannot hold.</exception>
    public static void CheckNames(IReadOnlyCollection<Ship> ships)
    {
        foreach (var name in ships.Select(ship => ship.Id).Concat(new WindowFields(ships).All.Select(column => column.Name)))
        {
            LineProtocol.CheckName(name);
        }
    }

    /// <summary>Null for a series that InfluxDB does not get, and for a row without values.</summary>
    public static string? Line(string id, Ship? ship, Series series, Row row)
    {
        var fields = row.Fields.Where(each => each.Name != StoredFindings.Name).Concat(DashboardFields.Of(ship, series, row));
        return series.Measurement is { } measurement ? LineProtocol.Line(measurement, [(ShipTag, id)], row.Start, fields) : null;
    }

    public IReadOnlyList<string> Lines(Window window) =>
    [
        .. _rows.Of(window).Select(each => Line(window.Ship.Id, window.Ship, each.Series, each.Row)).OfType<string>(),
        .. window.Alerts.Where(_ => window.Period is Period.Day).Select(alert => AlertPoints.Line(window.Ship.Id, alert)),
    ];
}
