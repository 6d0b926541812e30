using CiiStream.Core.Alerts;
using CiiStream.Core.Text;

namespace CiiStream.Storage.Influx;

/// <summary>The points that dashboards and Grafana's alert rules read.</summary>
internal static class AlertPoints
{
    /// <summary>Stamped at its start and rewritten each day. Every field is always there, so that none goes stale.</summary>
    public static string Line(string ship, Alert alert, bool isWithdrawn = false, bool isAcknowledged = false) => LineProtocol.Line(
        "cii_alert", [("kind", alert.Kind.Name()), (WindowPoints.ShipTag, ship)], alert.Start,
        [
            new("state", alert.State(isWithdrawn)),
            new("open", alert.End is null && !isWithdrawn ? 1 : 0),
            new("ended", alert.End is { } end ? FieldValue.Iso(end) : ""),
            new("cause", alert.Cause),
            new("severity", alert.Severity.Name()),
            new("text", alert.Text),
            new("acknowledged", isAcknowledged ? 1 : 0),
        ])!;
}
