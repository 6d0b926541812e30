using CiiStream.Analysis.Markup;
using CiiStream.Core.Alerts;
using CiiStream.Core.Text;
using CiiStream.Web.Site;

namespace CiiStream.Web.Pages;

/// <summary>How the pages show an alert.</summary>
internal static class AlertHtml
{
    /// <summary>Its kind. An open alert has the colour of its severity.</summary>
    public static Html Chip(Alert alert)
    {
        var severity = alert.Severity.Name();
        return alert.End is null
            ? Html.Of($"<span class=\"chip {severity}\" title=\"{alert.Text} Severity: {severity}.\">{alert.Kind.Title()}</span>")
            : Html.Of($"<span class=\"chip\">{alert.Kind.Title()}</span>");
    }

    /// <summary>
    /// Its latest text, with what it said when raised. The rating alerts of one ship do not repeat one another.
    /// </summary>
    public static Html Words(Alert alert, IEnumerable<Alert> ofShip)
    {
        var isCovered = alert is { Kind: AlertKind.Drift, End: null }
            && ofShip.Any(other => other is { Kind: AlertKind.OffTarget, End: null });
        var text = isCovered ? "This was the early warning. The off-target alert has the latest figures." : alert.Text;
        var first = text == alert.Cause
            ? null
            : Html.Of($"<details><summary>When it was raised</summary><p class=\"quiet\">{alert.Cause}</p></details>");
        return Html.Of($"<p class=\"quiet\">{text}</p>{first}");
    }
}
