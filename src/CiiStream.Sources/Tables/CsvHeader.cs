using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Tables;

/// <summary>The separator and the header row of delimited text, detected from its start.</summary>
/// <param name="Line">The header's line, or the second of its two; 0 if none was found.</param>
internal sealed record CsvHeader(char Separator, int Line, string[] Names)
{
    public const string UsualSeparators = ",;\t|";

    private const int MaxRows = 60;

    private readonly HashSet<string> _simpleNames = [.. Names.Where(name => name != "").Select(TableReader.Simplify)];

    /// <summary>The first filled cell of each row above the header.</summary>
    public string[] Titles { get; private init; } = [];

    /// <summary>Null for a header of one row.</summary>
    public TwoRowHeader? TwoRows { get; private init; }

    /// <summary>The columns that hold numbers or times.</summary>
    public HashSet<int> ValueColumns { get; private init; } = [];

    /// <summary>
    /// How closely the row resembles a header: first by the layouts' names in it, then by its names above values.
    /// </summary>
    public (int Known, int OverValues, bool IsAsWide, int Names) Score { get; private init; }

    public static CsvHeader Of(string sample, IReadOnlyList<Layout> layouts)
    {
        HashSet<string> known = [.. layouts.SelectMany(layout => layout.Columns).Select(TableReader.Simplify)];
        var start = sample.AsSpan().TrimStart().TrimStart('"');
        var separators = start.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && start[4..] is [var stated, ..]
            && stated is '\t' or (>= ' ' and <= '~' and not '"')
            ? [stated]
            : UsualSeparators.Where(sample.Contains).DefaultIfEmpty(',');
        return separators.Select(separator => With(separator, sample, known)).MaxBy(heading => heading.Score)!;
    }

    /// <summary>The names in a row that is the header of an appended log, perhaps joined to the row before; else null.</summary>
    public string[]? NamesIn(string[] cells)
    {
        var after = Array.FindLastIndex(cells, cell => RowKinds.IsValue(cell) && !IsColumnName(cell)) + 1;
        var first = Array.FindIndex(cells, after, IsColumnName);
        if (first < 0)
        {
            return null;
        }

        var present = cells[after..].Select(TableReader.Simplify).ToList();
        var glued = first == after ? null : Names.Where(name => name != "" && !present.Contains(TableReader.Simplify(name))
            && cells[first - 1].EndsWith(name, StringComparison.Ordinal)).MaxBy(name => name.Length);
        string[] names = after == 0 ? cells : glued is null ? [] : [glued, .. cells[first..]];
        return names.Count(IsColumnName) >= Math.Min(_simpleNames.Count, Math.Max(2, (names.Count(name => name != "") + 1) / 2))
            ? names
            : null;
    }

    /// <inheritdoc cref="NamesIn(string[])"/>
    public string[]? NamesIn(string line) => Split(line) is { } cells ? NamesIn(cells) : null;

    /// <summary>A line's cells, trimmed; null if a quote is left open.</summary>
    public string[]? Split(string line) =>
        new QuotedRows(Separator, () => null).Split(line.TrimStart('\0', '\uFEFF'))?.Select(cell => cell.Trim()).ToArray();

    /// <summary>Where each of the header's columns is among these names; -1 if it is not there, or twice.</summary>
    public int[] IndexesIn(string[] names) =>
    [
        .. Names.Select((name, i) => i < names.Length && names[i] == name ? i
            : names.Index().Where(each => TableReader.Simplify(each.Item) == TableReader.Simplify(name)).ToList() is [var only]
                ? only.Index
                : -1),
    ];

    public static string[] WithoutBlankEnd(string[] cells) => cells[..(Array.FindLastIndex(cells, cell => cell != "") + 1)];

    private bool IsColumnName(string cell) => _simpleNames.Contains(TableReader.Simplify(cell));

    private static CsvHeader With(char separator, string sample, HashSet<string> known)
    {
        var rows = FirstRows(sample, separator);
        var dataRows = rows.Where(row => row.Values.Length > 0).ToList();
        HashSet<int> valued = [.. dataRows.SelectMany(row => row.Values).CountBy(column => column)
            .Where(count => 2 * count.Value >= dataRows.Count).Select(count => count.Key)];
        var width = dataRows.CountBy(row => row.Cells.Length).DefaultIfEmpty().MaxBy(count => count.Value).Key;

        // The header must be above the data, or that data would be skipped as titles.
        var usual = dataRows.Select(row => row.Values.Length).Order().ElementAtOrDefault(dataRows.Count / 2);
        var candidates = rows.TakeWhile((row, i) => i == 0 || row.Values.Length < Math.Max(2, usual));
        var header = candidates.MaxBy(row => ScoreOf(row) is var score && score.Known > 1 ? (score.Known, 0, false, 0) : score);
        if (header is null)
        {
            return new(separator, 0, []);
        }

        var at = rows.IndexOf(header);
        var joined = new[] { Join(at), Join(at - 1) }.OfType<Row>().Where(IsBetter).MaxBy(ScoreOf);
        header = joined ?? header;
        return new(separator, header.Line, WithoutBlankEnd(header.Cells))
        {
            Titles = [.. rows.TakeWhile(row => row.Line < header.FirstLine).Select(row => row.Cells.First(cell => cell != ""))],
            TwoRows = header.TwoRows,
            ValueColumns = valued,
            Score = ScoreOf(header),
        };

        Row? Join(int first)
        {
            if (first < 0 || rows.Skip(first).Take(2).ToList() is not [{ Values: [] } upper, { Values: [] } lower])
            {
                return null;
            }

            var both = new TwoRowHeader(WithoutBlankEnd(upper.Cells), WithoutBlankEnd(lower.Cells));
            return new(lower.Line, both.JoinNames(), []) { FirstLine = upper.Line, TwoRows = both };
        }

        // Where the layouts do not decide, two rows must tell more columns apart than one, and neither may be a title.
        bool IsBetter(Row pair) => ScoreOf(pair).Known != ScoreOf(header).Known
            ? ScoreOf(pair).Known > ScoreOf(header).Known
            : NamedColumns(pair) > NamedColumns(header) && !rows.Exists(row => row.Line == pair.FirstLine && IsTitle(row));

        int NamedColumns(Row row) =>
            valued.Select(row.Cells.ElementAtOrDefault).Where(name => !string.IsNullOrEmpty(name)).Distinct().Count();

        static bool IsTitle(Row row) => WithoutBlankEnd(row.Cells).Length == 1 || row.Cells.Any(cell => cell.EndsWith(':'));

        (int Known, int, bool, int) ScoreOf(Row row)
        {
            var names = row.Cells.Index().Where(cell => RowKinds.IsName(cell.Item) && !cell.Item.EndsWith(':')).ToList();
            return (row.Cells.Select(TableReader.Simplify).Distinct().Count(known.Contains),
                names.Count(name => valued.Contains(name.Index)), row.Cells.Length == width, names.Count);
        }
    }

    private static List<Row> FirstRows(string sample, char separator)
    {
        using var rows = new DelimitedRows(new StringReader(sample), separator, "");
        List<Row> first = [];
        while (first.Count < MaxRows && rows.MoveNext())
        {
            if (rows.FirstFilledFrom(0) < rows.Count && rows.Cells() is var cells)
            {
                first.Add(new(rows.Line, cells, [.. Enumerable.Range(0, cells.Length).Where(i => RowKinds.IsValue(cells[i]))]));
            }
        }

        return first;
    }

    private sealed record Row(int Line, string[] Cells, int[] Values)
    {
        public int FirstLine { get; init; } = Line;

        public TwoRowHeader? TwoRows { get; init; }
    }
}
