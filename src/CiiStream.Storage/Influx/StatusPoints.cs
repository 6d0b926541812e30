using CiiStream.Core.Alerts;
using CiiStream.Core.Text;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Storage.Influx;

/// <summary>The points that the service writes by its clock, so that Grafana's rules see a ship that sends nothing.</summary>
internal static class StatusPoints
{
    // An odd report is over as soon as it is known, and silence has its own fields.
    private static readonly AlertKind[] LastingKinds =
        [.. Enum.GetValues<AlertKind>().Except([AlertKind.OddReport, AlertKind.Silent])];

    public static string Ship(
        string id, ShipRecord record, DateTime now, TimeSpan silence, TimeSpan limit, IReadOnlyCollection<AlertKind> open) =>
        LineProtocol.Line("cii_status", [(WindowPoints.ShipTag, id)], now,
        [
            new("silent_hours", silence.TotalHours),
            new("silence_ratio", silence / limit),
            new("silence_limit_hours", limit.TotalHours),
            new("heard_ms", record.LastHeard is { } heard ? DashboardFields.UnixMilliseconds(heard) : 0),
            new("recomputing", record.IsRecomputing ? 1 : 0),
            new("open_alerts", open.Count),
            .. LastingKinds.Select(kind => new Field($"{kind.Name()}_alert", open.Contains(kind) ? 1 : 0)),
        ])!;

    public static string Heartbeat(DateTime now, int ships) => LineProtocol.Line("cii_service", [], now, [new("ships", ships)])!;
}
