using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Queries;
using CiiStream.Storage;
using CiiStream.Web.Site;

namespace CiiStream.Web.Pages;

/// <summary>The year that a ship's page shows. It lasts as long as its view of the store.</summary>
internal sealed record ShipYear(StoreView Db, Ship Ship, Row Total, bool IsLatest, DateTime Now)
{
    public TimeRange Range => new(Total.Start, Period.Year.EndOf(Total.Start));

    public YearStatus Status => IsLatest ? Total.StatusAt(Now) : YearStatus.Past;

    public bool IsOver => Status is not YearStatus.Running;

    /// <summary>The year to name in a link. The latest has none, so that a page left open moves on at New Year.</summary>
    public int? Parameter => IsLatest ? null : Total.Start.Year;

    private List<DateTime> MarkedDays => field ??= Total.DaysToReview() == 0
        ? []
        : [.. Db.Rows(Ship, Period.Day, Range).Where(day => day.IsMarked()).Select(day => day.Start)];

    /// <summary>The mark for a window of several days: how many of the year's marked days reach into it.</summary>
    public Html? ReviewMark(DateTime start, DateTime end) =>
        Ship.ReviewMark(Total.Start, MarkedDays.Count(day => day >= start.Date && day < end));

    /// <summary>Those that start from this time until the year ends, oldest first.</summary>
    public List<Row> Windows(Period period, DateTime from) =>
        [.. Db.Rows(Ship, period, Range with { From = from })];
}
