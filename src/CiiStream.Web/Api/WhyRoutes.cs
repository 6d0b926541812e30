using System.ComponentModel;
using CiiStream.Analysis.Causes;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;

namespace CiiStream.Web.Api;

internal static class WhyRoutes
{
    public static void MapWhy(this IEndpointRouteBuilder api) => api.MapGet("/ships/{id}/why", WhyAsync).WithTags("Results")
        .WithSummary("The difference between the CII of two periods, split into its causes.");

    /// <inheritdoc cref="PeriodComparer.Compare"/>
    public static PeriodComparison Compare(this StoreView db, Ship ship, DateRange? period, DateRange? against, DateTime year)
    {
        using var models = db.LeaseModels(ship);
        return new PeriodComparer(ship, days => db.Rows(ship, Period.Day, days), start => db.YearToDateRows(ship, start), models)
            .Compare(period, against, year);
    }

    private static async Task<Field[]> WhyAsync(
        string id,
        [Description($"Such as {DateRange.Examples}. Default: the latest year.")] string? period,
        [Description("The period to compare it with. Default: the same dates a year before.")] string? against,
        Fleet fleet,
        Backlog backlog,
        StoreReader store)
    {
        var ship = fleet.Named(id);
        var dates = DateRange.Parse(nameof(period), period);
        var baseDates = DateRange.Parse(nameof(against), against);
        await backlog.SettledAsync(ship);
        return store.Read(db => db.LatestRows(ship, Period.Year).FirstOrDefault() is { } year
            ? db.Compare(ship, dates, baseDates, year.Start).Fields
            : throw new InputException($"{ship.Id} has no figures yet. Send its readings first."));
    }
}
