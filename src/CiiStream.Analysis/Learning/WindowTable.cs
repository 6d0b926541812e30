using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Sources.Tables;
using CiiStream.Storage;
using static System.FormattableString;

namespace CiiStream.Analysis.Learning;

/// <summary>The days or hours of a ship that are fit to learn from, as a table of their own and their derived fields.</summary>
internal sealed class WindowTable : TableReader
{
    private const double MinShare = 0.9;

    private readonly List<Entry> _rows;
    private readonly Func<Entry, FieldValue>[] _cells;

    private WindowTable(string name, Ship ship, List<Entry> rows) : base(name)
    {
        var derived = DerivedFields.All;
        var own = new WindowFields([ship]).All.ExceptBy(derived.Select(field => field.Name), field => field.Name).ToList();
        _rows = rows;
        _cells = [each => each.Row.Start, each => each.Leg, .. own.Select(Own), .. derived.Select(Derived)];
        Header = ["start", "leg", .. own.Concat(derived).Select(field => field.Name)];
    }

    /// <summary>How many windows there were, and why some are not in the table.</summary>
    public required string Summary { get; init; }

    /// <summary>The fuel of every day in the range, including days in port.</summary>
    public required DailyFuel Fuel { get; init; }

    public override IReadOnlyList<string> Header { get; }

    protected override string RowPlace => FieldValue.Iso(_rows[Line - 1].Row.Start);

    public override ReadOnlySpan<char> this[int column] => Cell(Line - 1, column).ToString();

    /// <param name="minSpeedKn">Distance over the window's whole time, so an hour spent mostly at berth is left out.</param>
    /// <exception cref="InputException">No window is left.</exception>
    public static WindowTable Of(string name, WindowHistory history, Period period, TimeRange starts, double minSpeedKn)
    {
        var length = period.EndOf(default) - default(DateTime);
        var all = Entries(history.Windows(period), length).Where(each => starts.Contains(each.Row.Start)).ToList();
        var covered = all.FindAll(each => each.Share >= MinShare);
        var rows = covered.FindAll(each => each.Window.DistanceNm >= minSpeedKn * each.Share * length.TotalHours);
        var summary = Invariant($"{period}s: {all.Count}; left out with data for under {MinShare:0 %} of their time: ")
            + Invariant($"{all.Count - covered.Count}")
            + (minSpeedKn > 0 ? Invariant($"; left out below {minSpeedKn} kn: {covered.Count - rows.Count}.") : ".");
        if (rows.Count == 0)
        {
            throw new InputException($"{name}: no {period.Name()} of ship {Vocabulary.Quote(history.Ship.Id)} is left. {summary} "
                + (period is Period.Hour && history is { Hours: [], Days: not [] }
                    ? "Daily reports have no hours: give --window day."
                    : "Check --ship, --from, --until and --min-speed."));
        }

        var fuel = from day in history.Days
                   where starts.Contains(day.Start) && !day[FeatureBinding.Fuel].IsMissing
                   select (day.Start, day[FeatureBinding.Fuel].Number!.Value);
        return new(name, history.Ship, rows) { Summary = summary, Fuel = new("fuel_t", [.. fuel]) };
    }

    /// <summary>Whether the column varies, and nearly every row under way has it.</summary>
    public bool IsInformative(int column)
    {
        var underWay = Enumerable.Range(0, _rows.Count).Where(row => _rows[row].Window.DistanceNm > 0).ToList();
        var known = underWay.Select(row => Cell(row, column).Number).OfType<double>().ToList();
        return known.Count >= MinShare * underWay.Count && known.Exists(value => Math.Abs(value - known[0]) > 1e-9);
    }

    public override bool MoveNext() => ++Line <= _rows.Count;

    public override void Dispose()
    {
    }

    protected override string MissingColumnMessage(string column) =>
        $"a window has no field {Vocabulary.Quote(column)}. {Vocabulary.Suggest(column, Header)}";

    // A leg ends with the window in which the ship stops.
    private static IEnumerable<Entry> Entries(IEnumerable<(Row Row, Window Window)> windows, TimeSpan length)
    {
        var leg = 1;
        foreach (var (row, window) in windows)
        {
            var share = window.Totals.CoveredSeconds / length.TotalSeconds;
            yield return new(row, window, share, leg);
            leg += row["hours_under_way"].Number >= MinShare * share * length.TotalHours ? 0 : 1;
        }
    }

    // Totals are scaled up to a fully covered window, as in live scoring.
    private static Func<Entry, FieldValue> Own(WindowFields.Column field) => new FeatureBinding(field, 1).IsTotal
        ? each => each.Row[field.Name].Number / each.Share
        : each => each.Row[field.Name];

    private static Func<Entry, FieldValue> Derived(WindowFields.Column field) => each => field.Of(each.Window);

    private FieldValue Cell(int row, int column) => _cells[column](_rows[row]);

    /// <param name="Share">The share of the window's time that has data.</param>
    private sealed record Entry(Row Row, Window Window, double Share, int Leg);
}
