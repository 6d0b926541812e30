using CiiStream.Analysis.Causes;
using CiiStream.Analysis.Markup;
using CiiStream.Core;
using CiiStream.Core.Causes;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>Bars that lead from one period's CII to another's, with one for each cause.</summary>
internal sealed class WhyPanel(ShipYear year, Form form)
{
    public Html Card()
    {
        var shown = DateRange.OfYear(year.Total.Start);
        var period = Dates("period");
        var against = Dates("against");
        var result = form.HasErrors ? null : Result(shown, period, against);
        return Html.Of($"""
            <section class="card" id="why">
              <h2>Why the CII changed</h2>
              <div id="why-result">{result}</div>
              <form id="why-periods" action="{year.Ship.Address()}">
                <input type="hidden" name="year" value="{year.Parameter}">
                <input type="hidden" name="view" value="{form["view"]}">
                {form.Input("period", "Period", hint: $"Such as {DateRange.Examples}")}
                {form.Input("against", "Compared with", hint: "If blank, the same dates a year before")}
                <button>Compare</button>
              </form>
            </section>
            """);
    }

    private static string Title(Cause cause) => cause switch
    {
        Cause.Port => "Time in port",
        Cause.Fuel => "Fuel grade",
        Cause.Rest => "Hull, propeller, meters",
        Cause.Corrections => "IMO corrections",
        Cause.Opening => "Opening balance",
        _ => cause.ToString(),
    };

    private DateRange? Dates(string field)
    {
        try
        {
            return DateRange.Parse("The period", form[field]);
        }
        catch (InputException refusal)
        {
            form.Refuse(field, refusal.Message);
            return null;
        }
    }

    private Html Result(DateRange shown, DateRange? period, DateRange? against)
    {
        var (ship, total) = (year.Ship, year.Total);

        // The year has its comparison with last year stored, so the usual view reads no days.
        if (period is null && against is null && total[ChangeFields.Text].Text is { } sentence)
        {
            var before = shown.YearBefore;
            var lastYear = year.Db.Rows(ship, Period.Year, new(before.From, before.To)).FirstOrDefault();
            return Html.Of($"""
                <p>{sentence}{Mark(before.From, lastYear?.DaysToReview())}{Mark(shown.From, total.DaysToReview())}</p>
                {Bars(before.Name, total.Number("last_year_cii") ?? 0, year.IsOver ? shown.Name : $"{shown.Name} to date",
                    cause => total.Number(ChangeFields.NameOf(cause)))}
                """);
        }

        try
        {
            var found = year.Db.Compare(ship, period, against, shown.From);
            var marks = found.MarkedDays.CountBy(day => Period.Year.StartOf(day)).Select(each => Mark(each.Key, each.Value));
            return Html.Of($"""
                <p>{found.Sentence}{marks}</p>
                {Bars(found.Base.Dates.Name, found.Change.Base.Cii ?? 0, found.Period.Dates.Name, found.Change.Of)}
                """);
        }
        catch (InputException refusal)
        {
            return Empty("Nothing to compare", refusal.Message);
        }
    }

    private Html? Mark(DateTime start, int? days) =>
        days > 0 ? Html.Of($" <small>{start.Year}:</small>{year.Ship.ReviewMark(start, days)}") : null;

    // Each bar starts where the one above it ends. The two periods are marks, because the axis does not start at zero.
    private Html Bars(string baseName, double baseCii, string name, Func<Cause, double?> partOf)
    {
        const double MinShareShown = 0.05;
        var causes = Enum.GetValues<Cause>().Where(cause => cause <= Cause.Rest || partOf(cause) is not null).ToList();
        List<double> levels = [baseCii];
        causes.ForEach(cause => levels.Add(levels[^1] + (partOf(cause) ?? 0)));
        var span = Math.Max(levels.Max() - levels.Min(), MinShareShown * baseCii);
        var left = (levels.Max() + levels.Min() - span) / 2;
        var steps = causes.Select((cause, i) => partOf(cause) is { } part
            ? Bar(part > 0 ? "worse" : "better", Title(cause), levels[i], levels[i + 1], Signed(part))
            : Html.Of($"""
                <li class="quiet"><span>{Title(cause)}</span><span></span><span class="amount">No data</span></li>
                """));
        return Html.Of($"""
            <ul class="steps" aria-label="From one CII to the other, in {year.Ship.CiiUnit()}">
              {Bar("level", baseName, baseCii, baseCii, Number(baseCii, 2))}
              {steps}
              {Bar("level", name, levels[^1], levels[^1], Number(levels[^1], 2))}
            </ul>
            <p class="quiet">In {year.Ship.CiiUnit()}. “Hull, propeller, meters” is all that the other causes do not explain.</p>
            """);

        Html Bar(string kind, string title, double from, double to, string figure) => Html.Of($"""
            <li class="{kind}"><span>{title}</span>
              <i style="--from: {(Math.Min(from, to) - left) / span:0.000}; --share: {Math.Abs(to - from) / span:0.000}"></i>
              <span class="amount">{figure}</span></li>
            """);

        static string Signed(double part) => Math.Round(part, 2) > 0 ? $"+{Number(part, 2)}" : Number(part, 2);
    }
}
