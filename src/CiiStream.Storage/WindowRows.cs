using CiiStream.Core.Alerts;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Storage;

/// <summary>Which rows of which series a window becomes. Safe to share between threads.</summary>
internal sealed class WindowRows
{
    public const string DataUntil = "data_until_ms";
    public const string CountedCo2 = "cii_co2_t";
    public const string CountedDistance = "cii_distance_nm";

    // Grafana's thresholds are constants and its alerts read only numbers, so each point includes its limits and ratings.
    private static readonly WindowFields.Column[] ForCharts =
    [
        new("boundary_ab", w => w.Requirement?.Boundaries.Superior),
        new("boundary_bc", w => w.Requirement?.Boundaries.Lower),
        new("boundary_cd", w => w.Requirement?.Boundaries.Upper),
        new("boundary_de", w => w.Requirement?.Boundaries.Inferior),
        new("rating_number", w => Number(w.Rating)),
        new("ytd_rating_number", w => Number(w.YearToDate?.Rating)),
        new("projected_rating_number", w => Number(w.Projection?.Rating)),
        new("miss_chance", w => w.Projection?.ChanceOfNoBetterThan(w.Ship.Goals.TargetRating + 1)),
        new("open_alerts", w => w.Alerts.Count(alert => alert.End is null)),
        new("drift_alert", w => w.Alerts.Count(alert => alert is { Kind: AlertKind.Drift, End: null })),
        new(CountedCo2, w => w.CountedCo2Tonnes),
        new(CountedDistance, w => w.CountedNm),
        new(DataUntil, w => (w.End - DateTime.UnixEpoch).TotalMilliseconds),
    ];

    private readonly Shape _plain;
    private readonly Shape _daily;
    private readonly Shape _voyage;
    private readonly Shape _yearly;

    public WindowRows(IReadOnlyCollection<Ship> ships)
    {
        Fields = new(ships);
        _plain = new([.. Fields.All]);
        _daily = new([.. Fields.Of(Period.Day), .. ForCharts, StoredFindings.Column]);
        _voyage = new([.. Fields.Of(Period.Voyage)]);
        _yearly = new([.. Fields.Of(Period.Year), .. ForCharts, .. YearReportColumns.Columns(ships)]);
    }

    /// <summary>The fields that a window has in JSON and CSV. Its row starts with them.</summary>
    public WindowFields Fields { get; }

    public IReadOnlyList<(Series Series, Row Row)> Of(Window window) => window switch
    {
        { Period: Period.Day, YearToDate: { } year } =>
        [
            (Series.Of(Period.Day), _daily.Row(window.Start, window)),
            (Series.YearToDate, _daily.Row(window.Start, year with
            {
                YearToDate = year,
                Forecast = window.Forecast,
                Projection = window.Projection,
                Changes = window.Changes,
                Alerts = window.Alerts,
            })),
        ],
        { Period: Period.Year } => [(Series.Of(window.Period), _yearly.Row(window.Start, window))],
        { Period: Period.Day } => [(Series.Of(window.Period), _daily.Row(window.Start, window))],
        { Period: Period.Voyage } => [(Series.Of(window.Period), _voyage.Row(window.Start, window))],
        _ => [(Series.Of(window.Period), _plain.Row(window.Start, window))],
    };

    private static double? Number(Rating? rating) => (int?)rating + 1;

    private sealed class Shape(WindowFields.Column[] columns)
    {
        public string[] Names { get; } = [.. columns.Select(column => column.Name)];

        public Row Row(DateTime start, Window window) =>
            new(start, Names, Array.ConvertAll(columns, column => column.Of(window)));
    }
}
