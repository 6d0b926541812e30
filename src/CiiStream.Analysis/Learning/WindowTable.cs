using CiiStream.Core;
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
    private const double LeastShare = 0.9;

    private readonly List<Entry> _rows;
    private readonly Func<Entry, FieldValue>[] _cells;

    /// <param name="minSpeedKn">Distance over the window's whole time, so that an hour mostly at the berth falls short.</param>
    /// <exception cref="InputException">No window is left.</exception>
    public WindowTable(string name, WindowHistory history, Period period, TimeRange starts, double minSpeedKn) : base(name)
    {
        var length = period.EndOf(default) - default(DateTime);
        var all = Entries(history.Windows(period), length).Where(each => starts.Contains(each.Row.Start)).ToList();
        var covered = all.FindAll(each => each.Share >= LeastShare);
        _rows = covered.FindAll(each => each.Window.DistanceNm >= minSpeedKn * each.Share * length.TotalHours);
        Account = Invariant($"{period}s: {all.Count}; left out with data for under {LeastShare:0 %} of their time: ")
            + Invariant($"{all.Count - covered.Count}")
            + (minSpeedKn > 0 ? Invariant($"; left out below {minSpeedKn} kn: {covered.Count - _rows.Count}.") : ".");
        if (_rows.Count == 0)
        {
            throw new InputException($"{name}: no {period.Name()} of ship {Vocabulary.Quote(history.Ship.Id)} is left. {Account} "
                + (period is Period.Hour && history is { Hours: [], Days: not [] }
                    ? "Daily reports have no hours: give --window day."
                    : "Check --ship, --from, --until and --min-speed."));
        }

        Fuel = new("fuel_t", [.. from day in history.Days
                                 where starts.Contains(day.Start) && !day[Meaning.Fuel].IsMissing
                                 select (day.Start, day[Meaning.Fuel].Number!.Value)]);
        var derived = DerivedFields.All;
        var own = new WindowFields([history.Ship]).All
            .ExceptBy(derived.Select(field => field.Name), field => field.Name).ToList();
        Header = ["start", "leg", .. own.Concat(derived).Select(field => field.Name)];
        _cells = [each => each.Row.Start, each => each.Leg, .. own.Select(Own), .. derived.Select(Derived)];
    }

    /// <summary>How many windows there were, and why some are not in the table.</summary>
    public string Account { get; }

    /// <summary>Of every day in the range, in port too.</summary>
    public DailyFuel Fuel { get; }

    public override IReadOnlyList<string> Header { get; }

    protected override string RowPlace => FieldValue.Iso(_rows[Line - 1].Row.Start);

    public override ReadOnlySpan<char> this[int column] => Cell(Line - 1, column).ToString();

    /// <summary>Whether the column varies, and nearly every row under way has it.</summary>
    public bool IsInformative(int column)
    {
        var underWay = Enumerable.Range(0, _rows.Count).Where(row => _rows[row].Window.DistanceNm > 0).ToList();
        var known = underWay.Select(row => Cell(row, column).Number).OfType<double>().ToList();
        return known.Count >= LeastShare * underWay.Count && known.Exists(value => Math.Abs(value - known[0]) > 1e-9);
    }

    public override bool MoveNext() => ++Line <= _rows.Count;

    public override void Dispose()
    {
    }

    protected override string Lacks(string column) =>
        $"a window has no field {Vocabulary.Quote(column)}. {Vocabulary.Suggest(column, Header)}";

    // A leg ends with the window in which the ship stops.
    private static IEnumerable<Entry> Entries(IEnumerable<(Row Row, Window Window)> windows, TimeSpan length)
    {
        var leg = 1;
        foreach (var (row, window) in windows)
        {
            var share = window.Totals.CoveredSeconds / length.TotalSeconds;
            yield return new(row, window, share, leg);
            leg += row["hours_under_way"].Number >= LeastShare * share * length.TotalHours ? 0 : 1;
        }
    }

    // Totals are brought to a whole window at the same pace, as in live scoring.
    private static Func<Entry, FieldValue> Own(WindowFields.Column field) => new Meaning(field, 1).IsTotal
        ? each => each.Row[field.Name].Number / each.Share
        : each => each.Row[field.Name];

    private static Func<Entry, FieldValue> Derived(WindowFields.Column field) => each => field.Of(each.Window);

    private FieldValue Cell(int row, int column) => _cells[column](_rows[row]);

    /// <param name="Share">Of the window's time, that has data.</param>
    private sealed record Entry(Row Row, Window Window, double Share, int Leg);
}
