using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Queries;
using CiiStream.Storage;

namespace CiiStream.Web.Pages;

/// <summary>The year that a ship's page shows. It lasts as long as its view of the store.</summary>
internal sealed record ShipYear(StoreView Db, Ship Ship, Row Total, bool IsLatest)
{
    public TimeRange Range => new(Total.Start, Period.Year.EndOf(Total.Start));

    public bool IsOver => !IsLatest || Total["projection_basis"].Text is "year_complete";

    /// <summary>Those that start from this time until the year ends, oldest first.</summary>
    public List<Row> Windows(Period period, DateTime from) =>
        [.. Db.Rows(Ship, period, Range with { From = from })];
}
