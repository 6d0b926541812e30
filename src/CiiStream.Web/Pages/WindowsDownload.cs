using CiiStream.Core.Text;
using CiiStream.Service.Queries;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The windows of the panel's chart, with all their fields.</summary>
internal sealed class WindowsDownload(WindowQueries queries) : IPage
{
    private const int MaxWindows = 10_000;

    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.Ship;
        var period = Parameters.Window(visit.Form["view"] ?? "day");
        var starts = Parameters.Range(visit.Form["from"], visit.Form["to"]);
        var (windows, next) = await queries.WindowsAsync(ship, period, starts, MaxWindows);
        return next is null
            ? Download($"{ship.Id}-{period.Name()}.csv", windows)
            : throw new Problem(400, $"A download can hold {MaxWindows} windows. Narrow from and to.");
    }
}
