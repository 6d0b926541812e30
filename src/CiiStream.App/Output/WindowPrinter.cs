using CiiStream.Core.Advice;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.App.Output;

/// <summary>Prints windows: every field for programs, and for people those that fit a screen, with the advice in words.</summary>
internal sealed class WindowPrinter
{
    private readonly RowWriter _rows;
    private readonly WindowFields _fields;
    private readonly HashSet<string>? _shown;
    private readonly Dictionary<(string Ship, string Id), (int Count, DateTime Last, Recommendation Advice)> _advice = [];

    public WindowPrinter(OutputFormat? format, TextWriter text, IReadOnlyCollection<Ship> ships, Period period, bool hasModels)
    {
        (_rows, _fields) = (RowWriter.For(format, text), new(ships));
        _shown = _rows is not TableWriter ? null :
        [
            "ship", "start", "fuel_t", "co2_t", "distance_nm", "speed_kn", "coverage", "cii", "required_cii", "rating", "advice",
            .. When(ships.Any(ship => ship.RatingBands is not null), "custom_rating"),
            .. When(period is Period.Day, "ytd_cii", "ytd_rating"),
            .. When(period is Period.Day && hasModels, "predicted_cii", "expected_fuel_t"),
        ];

        static string[] When(bool condition, params string[] names) => condition ? names : [];
    }

    /// <summary>The latest sentence of each rule that spoke; none unless a person reads the output.</summary>
    public IEnumerable<string> AdviceInWords => _advice.Select(each =>
        $"{each.Key.Ship}: {each.Key.Id} advice in {each.Value.Count} of the windows, last at {FieldValue.Iso(each.Value.Last)}. "
        + each.Value.Advice.Text);

    public void Write(Window window)
    {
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
}
