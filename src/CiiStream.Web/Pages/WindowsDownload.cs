using CiiStream.Core.Text;
using CiiStream.Service.Queries;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Web.Site.Show;

namespace CiiStream.Web.Pages;

/// <summary>The windows of the panel's chart, with all their fields.</summary>
internal sealed class WindowsDownload(Readout readout) : IPage
{
    private const int MostWindows = 10_000;

    public async Task<IResult> AnswerAsync(Visit visit)
    {
        var (ship, period) = (visit.Ship, Parameters.Window(visit.Form["view"] ?? "day"));
        var starts = Parameters.Range(visit.Form["from"], visit.Form["to"]);
        var (windows, next) = await readout.WindowsAsync(ship, period, starts, MostWindows);
        return next is null
            ? Download($"{ship.Id}-{period.Name()}.csv", windows)
            : throw new Problem(400, $"A download can hold {MostWindows} windows. Narrow from and to.");
    }
}
