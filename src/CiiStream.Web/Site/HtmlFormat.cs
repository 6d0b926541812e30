using System.Globalization;
using System.Text;
using System.Text.Json;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Analysis.Reviews;
using CiiStream.Core.Alerts;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Storage;
using static CiiStream.Analysis.Formats.TextFormat;

namespace CiiStream.Web.Site;

/// <summary>How values look on every page: a number with its unit, and a rating with its letter.</summary>
internal static class HtmlFormat
{
    public const string Estimated = "This ship has no fuel meters. Its fuel and CII are estimated by a model.";

    public static string Address(this Ship ship, string rest = "") => $"/ships/{Uri.EscapeDataString(ship.Id)}{rest}";

    public static Html Link(this Ship ship) => Html.Of($"<a href=\"{ship.Address()}\">{ship.Title()}</a>");

    /// <summary>A parameter without a value is left out.</summary>
    public static string Address(string path, params (string Name, object? Value)[] query) => path + QueryString.Create(
        from each in query
        where each.Value is not null
        select KeyValuePair.Create(each.Name, Convert.ToString(each.Value, CultureInfo.InvariantCulture)));

    public static Html Amount(double? value, int decimals, string unit) => value is null
        ? Html.Of($"{MissingValue}")
        : Html.Of($"<span class=\"amount\">{Number(value, decimals)} <small>{unit}</small></span>");

    public static Html Count(long? count, string noun) => Amount(count, 0, count == 1 ? noun : $"{noun}s");

    public static Html Percent(double? share, int decimals = 0) => Amount(share * 100, decimals, "%");

    public static Html Cii(this Ship ship, double? cii) => Amount(cii, 2, ship.CiiUnit());

    public static Html? Badge(Rating? rating) => Badge(rating?.ToString());

    public static Html? Badge(string? letter) =>
        letter is null ? null : Html.Of($"<b class=\"rating {letter}\" title=\"Rating {letter}\">{letter}</b>");

    /// <summary>Of a year's review list, or of its entries for one day.</summary>
    public static string ReviewAddress(this Ship ship, long? year, string? day = null) =>
        Address(ship.Address("/review"), ("year", year), ("day", day));

    /// <summary>The mark beside a rating that rests on marked days of a year. Null without any.</summary>
    public static Html? ReviewMark(this Ship ship, DateTime? year, int? days) =>
        days > 0 ? Mark(ship.ReviewAddress(year?.Year), ReviewText.DaysToReview(days.Value)) : null;

    /// <summary>The mark of one day, with its reasons. Null for a sound day.</summary>
    public static Html? ReviewMark(this Ship ship, Row day) => day.IsMarked()
        ? Mark(ship.ReviewAddress(day.Start.Year, Date(day.Start, "yyyy-MM-dd")),
            SentenceCase(string.Join(", ", day["review"].Items!)))
        : null;

    /// <summary>The text to show in place of the CII; null if the ship was under way and has one.</summary>
    public static string? WhyNoCii(this Row row)
    {
        if (row.Number("coverage") is 0)
        {
            return "No usable data";
        }

        if (row.Number("hours_under_way") is 0 || row.Number("distance_nm") is 0)
        {
            return "In port";
        }

        if (row.Number("cii") is null)
        {
            return row.Number("uncorrected_cii") is null or 0 ? "No fuel data" : "Excluded";
        }

        return null;
    }

    public static string Ago(DateTime? time, DateTime now) => (now - time) switch
    {
        null => "never",
        { TotalMinutes: < 1 } => "just now",
        { TotalHours: < 1 } age => $"{Number(age.Minutes, 0)} min ago",
        { TotalDays: < 2 } age => $"{Number((int)age.TotalHours, 0)} h ago",
        { } age => $"{Number(age.Days, 0)} days ago",
    };

    public static string Title(this AlertKind kind) => SentenceCase(Alert.TitleOf(kind));

    /// <summary>A headline figure, with a line of context.</summary>
    public static Html Tile(string id, string title, Html figure, Html note) => Html.Of($"""
        <section class="card tile" id="{id}"><h2>{title}</h2><p class="figure">{figure}</p><p class="quiet">{note}</p></section>
        """);

    public static Html Facts(params IEnumerable<(string Name, Html Value)> facts) =>
        Html.Of($"<dl>{facts.Select(fact => Html.Of($"<div><dt>{fact.Name}</dt><dd>{fact.Value}</dd></div>"))}</dl>");

    /// <summary>Each row is its cells. The table scrolls inside its box where it does not fit.</summary>
    public static Html Table(string title, string[] headings, IEnumerable<object?[]> rows) => Html.Of($"""
        <div class="scroll" role="region" aria-label="{title}" tabindex="0"><table>
          <thead><tr>{headings.Select(heading => Html.Of($"<th scope=\"col\">{heading}</th>"))}</tr></thead>
          <tbody>{rows.Select(row => Html.Of($"<tr>{row.Select(cell => Html.Of($"<td>{cell}</td>"))}</tr>"))}</tbody>
        </table></div>
        """);

    /// <summary>What stands where there is nothing yet, and what would change that.</summary>
    public static Html Empty(string title, Html remedy) => Html.Of($"<div class=\"empty\"><b>{title}</b><p>{remedy}</p></div>");

    public static Html Empty(string title, string remedy) => Empty(title, Html.Of($"{remedy}"));

    /// <summary>A card that holds nothing else.</summary>
    public static Html EmptyCard(string id, string title, Html remedy) =>
        Html.Of($"<section class=\"card\" id=\"{id}\">{Empty(title, remedy)}</section>");

    public static Html EmptyCard(string id, string title, string remedy) => EmptyCard(id, title, Html.Of($"{remedy}"));

    public static Html Notes(IEnumerable<string> notes) =>
        Html.Of($"<ul class=\"notes\">{notes.Select(note => Html.Of($"<li>{note}</li>"))}</ul>");

    /// <summary><c>charts.js</c> draws it, by its kind.</summary>
    public static Html Chart(string kind, string description, object data) => Html.Of($"""
        <cii-chart id="{kind}-chart" role="img" aria-label="{description}" data-kind="{kind}"
                   data-chart="{JsonSerializer.Serialize(data, JsonSerializerOptions.Web)}"></cii-chart>
        """);

    /// <summary>A time as charts take it.</summary>
    public static double UnixMilliseconds(DateTime time) => (time - DateTime.UnixEpoch).TotalMilliseconds;

    public static double? RoundForChart(double? value) => value is { } number ? Math.Round(number, 4) : null;

    public static IResult Download(string name, IEnumerable<IReadOnlyList<Field>> rows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\r\n" };
        rows.ToList().ForEach(new CsvWriter(text).Write);

        // Without the byte order mark, Excel would not take it for UTF-8.
        return Results.Bytes(Encoding.UTF8.GetBytes($"\uFEFF{text}"), "text/csv; charset=utf-8", name);
    }

    private static Html Mark(string address, string text) =>
        Html.Of($" <a class=\"chip warn mark\" href=\"{address}\">{text}</a>");
}
