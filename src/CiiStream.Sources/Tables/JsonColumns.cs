using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Tables;

/// <summary>A header for JSON: the layouts' columns, and which of them each key fills.</summary>
internal sealed class JsonColumns
{
    private const int MaxCachedKeys = 1_000;

    private readonly IReadOnlyList<Layout> _layouts;
    private readonly string[] _wanted;
    private readonly bool[] _isMeasured;
    private readonly bool[] _isSeen;

    private readonly Dictionary<string, int[]>.AlternateLookup<ReadOnlySpan<char>> _keys =
        new Dictionary<string, int[]>().GetAlternateLookup<ReadOnlySpan<char>>();

    public JsonColumns(IReadOnlyList<Layout> layouts)
        : this(layouts, [.. layouts.SelectMany(layout => layout.Columns).Distinct()], [])
    {
    }

    private JsonColumns(IReadOnlyList<Layout> layouts, string[] wanted, IEnumerable<string> others)
    {
        _layouts = layouts;
        _wanted = wanted;
        _isSeen = new bool[wanted.Length];
        Names = [.. wanted, .. others];
        _isMeasured = [.. wanted.Select(layouts.SelectMany(layout => layout.MeasuredColumns).ToHashSet().Contains)];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The columns of fuel and signals that no key has filled so far.</summary>
    public IEnumerable<string> Absent => _wanted.Where((_, i) => _isMeasured[i] && !_isSeen[i]);

    public bool IsMeasured(int column) => _isMeasured[column];

    public int[] FilledBy(ReadOnlySpan<char> key)
    {
        if (!_keys.TryGetValue(key, out var columns))
        {
            columns = Match(key.ToString());
            Array.ForEach(columns, column => _isSeen[column] = true);
            if (_keys.Dictionary.Count < MaxCachedKeys)
            {
                _keys[key] = columns;
            }
        }

        return columns;
    }

    /// <summary>Only the keys seen so far, so that a column missing from the whole file is reported as it is for CSV.</summary>
    public JsonColumns OnlySeen() => new(_layouts, [.. _wanted.Where((_, i) => _isSeen[i])], _keys.Dictionary
        .Where(key => key is { Value: [], Key: not Iso19848Package.ShipKey }).Select(key => key.Key));

    private int[] Match(string key)
    {
        var simple = TableReader.Simplify(key);
        return key switch
        {
            Iso19848Package.TimeKey => Where(name => _layouts.Any(layout => layout.TimeColumns[0] == name)),
            Iso19848Package.ShipKey => Where(name => _layouts.Any(layout => layout.ShipColumn == name)),
            _ => _wanted.Contains(key) ? Where(name => name == key) : Where(name => TableReader.Simplify(name) == simple),
        };
    }

    private int[] Where(Func<string, bool> fits) => [.. Enumerable.Range(0, _wanted.Length).Where(i => fits(_wanted[i]))];
}
