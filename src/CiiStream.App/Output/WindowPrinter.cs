using CiiStream.Analysis.Formats;
using CiiStream.Core.Advice;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.App.Output;

/// <summary>Prints windows: every field for programs, and for people those that fit a screen, with the advice in words.</summary>
internal sealed class WindowPrinter
{
    private readonly RowWriter _rows;
    private readonly WindowFields _fields;
    private readonly HashSet<string>? _shown;
    private readonly Dictionary<(string Ship, string Id), (int Count, DateTime Last, Recommendation Advice)> _advice = [];
    private readonly Dictionary<string, Window> _latest = [];

    public WindowPrinter(OutputFormat? format, TextWriter text, IReadOnlyCollection<Ship> ships, Period period, bool hasModels)
    {
        _rows = RowWriter.For(format, text);
        _fields = new(ships);
        _shown = _rows is not TableWriter ? null :
        [
            "ship", "start", "fuel_t", "co2_t", "distance_nm", "speed_kn", "coverage", "cii", "required_cii", "rating", "advice",
            .. When(ships.Any(ship => ship.RatingBands is not null), "custom_rating"),
            .. When(ships.Any(ship => ship.Corrections.IsAny), "uncorrected_cii"),
            .. When(period is Period.Voyage, "end", "kind", "voyage", "schedule", "eeni", "oii", "eeoi"),
            .. When(hasModels && ships.Any(ship => ship.Meters.Count == 0), "fuel_basis"),
            .. When(period is Period.Day, "ytd_cii", "ytd_rating", "review"),
            .. When(
                period is Period.Day or Period.Year, "projected_cii", "projected_rating", "next_year_rating", "days_to_review"),
            .. When(period is Period.Day && hasModels, "predicted_cii", "expected_fuel_t"),
        ];

        static string[] When(bool condition, params string[] names) => condition ? names : [];
    }

    /// <summary>The latest advice of each rule that gave any. Empty unless the output is a table.</summary>
    public IEnumerable<string> AdviceLines => _advice.Select(each =>
        $"{each.Key.Ship}: {each.Key.Id} advice in {each.Value.Count} of the windows, last at {FieldValue.Iso(each.Value.Last)}. "
        + each.Value.Advice.Text);

    /// <summary>The projection of each ship's latest year, and its open alerts. Empty unless the output is a table.</summary>
    public IEnumerable<string> ForecastLines =>
        _latest.Values.Where(window => window.Forecast is { HoursLeft: > 0, Year.FuelTonnes: > 0 })
        .SelectMany(window => window.Alerts
        .Where(alert => alert.End is null)
        .Select(alert => $"{window.Ship.Id}: {alert.Kind.Name()} alert since {FieldValue.Iso(alert.Start)[..10]}. {alert.Text}")
        .Prepend($"{window.Ship.Id}: " + (window.Projection is { } year
            ? Invariant($"{window.Start.Year} is heading for a CII of {year.Cii:0.000}, ")
                + Invariant($"with a 90 % range of {year.Low:0.000} to {year.High:0.000}.") + NextYear(window)
            : "too little history to project the year. "
                + $"It takes {OperatingProfile.MinDays} days, with {OperatingProfile.MinSeaHours} hours under way.")));

    public void Write(Window window)
    {
        if (_shown is not null && window.YearToDate is not null)
        {
            _latest[window.Ship.Id] = window;
        }

        var row = _fields.Row(window);
        _rows.Write(_shown is null ? row : [.. row.Where(field => _shown.Contains(field.Name))]);
        foreach (var advice in _shown is null ? [] : window.Advice)
        {
            var key = (window.Ship.Id, advice.Id);
            _advice[key] = (_advice.GetValueOrDefault(key).Count + 1, window.Start, advice);
        }
    }

    public void Flush() => _rows.Flush();

    public void Complete() => _rows.Complete();

    private static string NextYear(Window window) =>
        window.Forecast?.ProjectLater(window.Start.Year + 1) is { Rating: { } rating } next
            ? Invariant($" As the ship runs now, {window.Start.Year + 1} is heading for {next.Cii:0.000}, rated {rating}.")
            : "";
}
