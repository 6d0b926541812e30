using System.Globalization;

namespace CiiStream.Analysis.Markup;

/// <summary>A report as one HTML file, and its parts. Its content security policy forbids scripts and requests.</summary>
internal static class Page
{
    private static readonly string Style =
        new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(typeof(Page), "Page.css")!).ReadToEnd();

    public static string Of(string title, string subtitle, params IEnumerable<Html?> parts) => $"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <style>{Style}</style>
        {Html.Of($"<title>{title}</title><main><header><p>CiiStream</p><h1>{title}</h1><p>{subtitle}</p></header>{parts}</main>")}
        </html>

        """;

    public static Html Section(string heading, string lead, params IEnumerable<Html?> parts) =>
        Html.Of($"<section><h2>{heading}</h2><p>{lead}</p>{parts}</section>");

    public static Html Figure(string caption, Html content) =>
        Html.Of($"<figure><figcaption>{caption}</figcaption>{content}</figure>");

    public static Html Figure(string caption, Plot plot) => Figure(caption, plot.ToSvg(caption));

    /// <summary>Side by side, in two columns or three.</summary>
    public static Html Columns(int count, params IEnumerable<Html?> figures) =>
        Html.Of($"""<div class="columns of{count}">{figures}</div>""");

    public static Html Tiles(params IEnumerable<(string Label, string Value)> tiles) =>
        Html.Of($"<dl>{tiles.Select(tile => Html.Of($"<div><dt>{tile.Label}</dt><dd>{tile.Value}</dd></div>"))}</dl>");

    public static Html Warnings(IEnumerable<string> all) => Html.Of($"{all.Select(text => Html.Of($"<aside>{text}</aside>"))}");

    public static Html Notes(IEnumerable<string> all) => Html.Of($"<ul>{all.Select(text => Html.Of($"<li>{text}</li>"))}</ul>");

    /// <summary>A row is its name and its cells.</summary>
    public static Html Table(IEnumerable<string> header, IEnumerable<(string Name, IEnumerable<Html> Cells)> rows) => Html.Of($"""
        <div class="scroll"><table><tr>{header.Select(name => Html.Of($"<th>{name}</th>"))}</tr>
        {rows.Select(row => Html.Of($"<tr><th>{row.Name}</th>{row.Cells}</tr>"))}</table></div>
        """);

    public static Html Cell(double? value) => Html.Of($"<td>{Number(value)}</td>");

    /// <summary>A number beside a bar that fills the cell at <paramref name="max"/>.</summary>
    public static Html Bar(double value, double max, PlotColor ink) => Html.Of($"""
        <td class="bar {ink}"><i style="width:{(max > 0 ? Math.Min(1, value / max) * 75 : 0):0.#}%"></i>{Number(value)}</td>
        """);

    /// <summary>A cell of a heat map, for a value from -1 to 1.</summary>
    public static Html HeatMapCell(double value)
    {
        var color = value < 0 ? PlotColor.Accent : PlotColor.Main;
        return double.IsFinite(value)
            ? Html.Of($"""<td class="heat {color}" style="--heat:{Math.Abs(value) * 62:0}%">{value:0.00}</td>""")
            : Html.Of($"""<td class="heat">–</td>""");
    }

    /// <summary>About four significant digits.</summary>
    public static string Number(double? value) => value switch
    {
        null or double.NaN => "–",
        double.PositiveInfinity => "∞",
        { } number => number.ToString(
            Math.Abs(number) switch { 0 or >= 1_000 => "#,0", >= 100 => "0.0", >= 10 => "0.00", >= 0.1 => "0.000", _ => "G3" },
            CultureInfo.InvariantCulture),
    };
}
