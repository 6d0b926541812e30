using CiiStream.Analysis.Reports;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Queries;
using CiiStream.Sources.Bunkering;
using CiiStream.Storage;
using static System.FormattableString;

namespace CiiStream.Web.Api;

/// <summary>Makes reports from the store.</summary>
internal sealed partial class ReportService(
    StoreReader store, Backlog backlog, ILogger<ReportService> log, bool isSimulated, BunkerFile? bunkers = null)
{
    /// <summary>By default the latest year, as JSON.</summary>
    public async Task<IResult> DownloadAsync(Ship ship, string? year, string? format)
    {
        var asked = string.IsNullOrEmpty(format) ? ReportFormat.Json : Vocabulary.Parse<ReportFormat>(format);
        var kind = asked ?? throw new Problem(400, $"format cannot be {Vocabulary.Quote(format!)}. Give html, xlsx or json.");
        var number = Parameters.PositiveInteger("year", year, 9_999);
        await backlog.SettledAsync(ship);

        var record = store.Read(db => Record(db, ship, number));
        var bytes = await YearReport.Of(record, Bunkers()).ToBytesAsync(kind);
        return TypedResults.Bytes(bytes, kind.MediaType(), Invariant($"{ship.Id}-{record.Number}.{kind.Name()}"));
    }

    private YearRecord Record(StoreView db, Ship ship, long? number)
    {
        var years = db.Rows(ship, Period.Year, TimeRange.Always).ToList();
        var total = years.FindLast(year => number is null || year.Start.Year == number) ?? throw new Problem(404, years is []
            ? "The ship has no figures yet. Send its readings first."
            : $"The ship has no data in {number}. Choose from: {string.Join(", ", years.Select(year => year.Start.Year))}.");
        return new(ship, total, years, [.. db.Rows(ship, Period.Day, TimeRange.Always)])
        {
            IsSimulated = isSimulated,
            RecordedDecisions = [.. db.Decisions(ship).Where(each => each.Withdrawn is null).SelectMany(each => each.Decisions)],
            HasExpiredReadings = total.Start < db.Horizon(ship),
        };
    }

    // The cause may quote another ship's row, which this caller has no right to see.
    private List<BunkerEntry> Bunkers()
    {
        try
        {
            return bunkers?.Read() ?? [];
        }
        catch (InputException error)
        {
            LogRefused(log, error.Message);
            throw new Problem(503, "The bunker table cannot be read. The service's log says what to mend.");
        }
    }

    [LoggerMessage(LogLevel.Error, "No report can be made. {Reason}")]
    private static partial void LogRefused(ILogger log, string reason);
}
