using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The small panels of a ship's page.</summary>
internal static class ShipPanels
{
    private const int DaysOfAdvice = 30;
    private const int MaxListed = 4;

    public static Html Advice(ShipYear year)
    {
        var days = year.Windows(Period.Day, year.Total.Until().AddDays(-DaysOfAdvice))
            .FindAll(day => day["advice"].Items is [_, ..]);
        var items = days.TakeLast(MaxListed - 1).Reverse().Select(day => Html.Of($"""
            <li><p><b>{Date(day.Start)}</b>
              {day["advice"].Items!.Select(id => Html.Of($"<span class=\"chip\">{SentenceCase($"{id}")}</span> "))}
              {(day.Number("advice_saving_t") is >= 0.05 and var tonnes
                ? Html.Of($"<span class=\"chip good\">Saves {Amount(tonnes, 1, "t a day")}</span>")
                : null)}</p>
              <p class="quiet">{day["advice_text"].Text}</p></li>
            """));
        return Panel("advice", "Advice", days.Count == 0
            ? Empty("No advice", $"No rule had anything to say in the last {DaysOfAdvice} days of data.")
            : Html.Of($"<ul class=\"events\">{items}</ul>"));
    }

    public static Html Alerts(ShipYear year, bool mayWrite)
    {
        var records = year.Db.Alerts(year.Ship).Where(record => !record.IsWithdrawn).ToDictionary(record => record.Alert);
        var alerts = records.Keys
            .Where(alert => (year.IsLatest || alert.Start < year.Range.To) && !(alert.End <= year.Range.From))
            .OrderBy(alert => alert.End is not null)
            .ThenByDescending(alert => alert.End is null ? alert.Severity : default).ToList();
        var shown = Math.Max(MaxListed - 1, alerts.Count(alert => alert.End is null));
        var items = alerts.ConvertAll(alert => Html.Of($"""
            <li><p>{AlertHtml.Chip(alert)}
              {(alert.End is null
                ? Html.Of($"<b>Open since {Date(alert.Start)}</b>")
                : $"{Date(alert.Start)} to {Date(alert.End)}")}</p>
              {AlertHtml.Words(alert, alerts)}{AcknowledgementPage.Part(year.Ship, records[alert], mayWrite)}</li>
            """));
        return Panel("alerts", "Alerts", alerts.Count == 0 ? Empty("No alerts", "None was raised in this year.") : Html.Of($"""
            <ul class="events">{items.Take(shown)}</ul>
            {(items.Count > shown ? Html.Of($"""
              <details><summary>{items.Count - shown} earlier</summary><ul class="events">{items.Skip(shown)}</ul></details>
              """) : null)}
            """));
    }

    public static Html Fuel(ShipYear year)
    {
        if (year.Total.Number("fuel_t") is not (> 0 and var all))
        {
            return Panel("fuel", "Fuel", Empty("No fuel", "The ship's layout has no fuel meter, or none has run."));
        }

        var consumers = Enum.GetValues<Consumer>().Select(consumer => (
            Name: consumer switch { Consumer.Main => "Main engine", Consumer.Auxiliary => "Auxiliaries", _ => $"{consumer}" },
            Tonnes: year.Total.Number(WindowFields.FuelOf(consumer.Name())) ?? 0)).ToList();
        var grades = year.Ship.FuelUses.Select(use => use.Grade.Name).Distinct()
            .Select(grade => (Grade(grade), year.Total.Number(WindowFields.FuelOf(grade)) ?? 0));
        return Panel("fuel", "Fuel", Html.Of($"""
            <h3>By consumer</h3>{Shares([.. consumers, ("Not told apart", all - consumers.Sum(each => each.Tonnes))])}
            <h3>By grade</h3>{Shares(grades)}
            """));

        Html Shares(IEnumerable<(string Name, double Tonnes)> parts) => Html.Of($"""
            <ul class="bars wide">{parts.Where(part => part.Tonnes > all * 1e-9).Select(part => Html.Of($"""
              <li><span>{part.Name}</span><i style="--share:{part.Tonnes / all:0.###}"></i>{Amount(part.Tonnes, 1, "t")}</li>
              """))}</ul>
            """);
    }

    public static Html Quality(ShipYear year)
    {
        var faults = year.Db.Notices(year.Ship, year.Range).GroupBy(notice => notice.Kind)
            .Select(kind => Html.Of($"""
                <li><p><span class="chip">{SentenceCase(kind.Key)}</span> {Amount(kind.Sum(day => day.Count), 0, "in all")}</p>
                  <p class="quiet">{kind.First().First}</p></li>
                """)).ToList();
        var mark = year.Ship.ReviewMark(year.Total.Start, year.Total.DaysToReview());
        return Panel("quality", "Data quality", Html.Of($"""
            {Facts(
                ("Time with data", Percent(year.Total.Number("coverage"), 1)),
                ("Filled in", Amount(year.Total.Number("repaired_hours"), 1, "h")),
                ("Fuel left out of the CII", Amount(year.Total.Number("unpaired_fuel_t"), 1, "t")),
                ("Distance left out of the CII", Amount(year.Total.Number("unpaired_distance_nm"), 0, "nm")))}
            {(faults.Count == 0
                ? Html.Of($"<p class=\"quiet\">{mark ?? Html.Of($"No fault was found in this year's data.")}</p>")
                : Html.Of($"""
                  <details><summary>What was found, and the latest of each</summary><ul class="events">{faults}</ul></details>
                  """))}
            """));
    }

    private static Html Panel(string id, string title, Html content) =>
        Html.Of($"<section class=\"card\" id=\"{id}\"><h2>{title}</h2>{content}</section>");
}
