using System.Globalization;
using CiiStream.Core.Text;

namespace CiiStream.Analysis.Formats;

/// <summary>Aligned columns for people. Rows are laid out a page at a time, so that memory use is bounded.</summary>
internal sealed class TableWriter(TextWriter text) : RowWriter
{
    private const int PageRows = 1_000;

    private readonly List<IReadOnlyList<Field>> _page = [];
    private int[]? _widths;
    private bool[] _isNumeric = [];

    public override void Write(IReadOnlyList<Field> row)
    {
        _page.Add(row);
        if (_page.Count == PageRows)
        {
            Flush();
        }
    }

    public override void Flush()
    {
        if (_page is [var first, ..])
        {
            var lines = _page.Select(row => row.Select(Cell).ToArray()).ToList();
            if (_widths is null)
            {
                lines.Insert(0, [.. first.Select(field => Vocabulary.Printable(field.Name))]);
                _isNumeric = [.. first.Select((_, i) => _page.Any(row => row[i].Value.Number is not null))];
            }

            _widths = [.. first.Select((_, i) => Math.Max(_widths?[i] ?? 0, lines.Max(line => line[i].Length)))];
            foreach (var line in lines)
            {
                var cells = line.Select((cell, i) => _isNumeric[i] ? cell.PadLeft(_widths[i]) : cell.PadRight(_widths[i]));
                text.WriteLine(string.Join("  ", cells).TrimEnd());
            }
        }

        _page.Clear();
        text.Flush();
    }

    protected override void WriteAlone(IReadOnlyList<Field> fields)
    {
        var width = fields.Max(field => field.Name.Length);
        foreach (var field in fields)
        {
            text.WriteLine($"{field.Name.PadRight(width)}  {Cell(field)}");
        }
    }

    private static string Cell(Field field) => field.Value switch
    {
        { Number: { } number } => number.ToString(NumberFormat(field.Name), CultureInfo.InvariantCulture),
        { Items: { } items } => string.Join(' ', items.Select(item => Cell(field with { Value = item }))),
        { Text: { } words } => Vocabulary.Printable(words),
        _ => "-",
    };

    // A field's name ends in its unit, which sets the number of decimals.
    private static string NumberFormat(string name) => name[(name.LastIndexOf('_') + 1)..] switch
    {
        "cii" or "t" or "boundaries" or "low" or "high" => "0.000",
        "nm" or "m" or "coverage" or "chance" => "0.00",
        // A speed limit must not be rounded up.
        "kn" when name is "max_speed_kn" or "safe_speed_kn" => "0.00",
        "kn" or "ms" or "way" or "hours" or "deg" or "pct" or "days" => "0.0",
        _ => "0.####",
    };
}
