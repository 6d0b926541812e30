using CiiStream.Core.Text;

namespace CiiStream.Analysis.Reports;

/// <summary>One ship's year: all that its HTML, XLSX, JSON and text show.</summary>
/// <param name="Title">The ship and the year.</param>
/// <param name="Subtitle">The ship's type and size, and the rules.</param>
/// <param name="Summary">The main figures. Those that a window also has use the window's field names.</param>
/// <param name="Notes">What a reader must know before trusting the figures.</param>
/// <param name="Sheets">The same in every report, though some may have no rows.</param>
internal sealed record Report(
    string Title, string Subtitle, IReadOnlyList<Field> Summary, IReadOnlyList<string> Notes, IReadOnlyList<Sheet> Sheets)
{
    public FieldValue this[string name] => Summary.First(field => field.Name == name).Value;
}

/// <summary>A table of a report. Its <paramref name="Name"/> is its key in JSON and its tab in a workbook.</summary>
internal sealed record Sheet(string Name, string Title, string Introduction, Column[] Columns, IReadOnlyList<FieldValue[]> Rows)
{
    /// <summary>A last row for readers. JSON leaves it out, so that its rows add up.</summary>
    public FieldValue[]? Total { get; init; }

    /// <summary>The text shown when there are no rows; null to leave an empty sheet out.</summary>
    public string? IfEmpty { get; init; }

    public bool IsShown => Rows.Count > 0 || IfEmpty is not null;

    public IEnumerable<FieldValue[]> ShownRows => Total is null || Rows.Count < 2 ? Rows : [.. Rows, Total];

    public Field[] ToFields(FieldValue[] row) => [.. Columns.Zip(row, (column, value) => new Field(column.Name, value))];

    /// <summary>With a total of the named columns.</summary>
    public Sheet WithTotal(params string[] names) => this with
    {
        Total =
        [
            "Total",
            .. Columns.Index().Skip(1).Select(each => names.Contains(each.Item.Name) ? Sum(each.Index) : default),
        ],
    };

    private FieldValue Sum(int column) =>
        Rows.Any(row => row[column].Number is not null) ? Rows.Sum(row => row[column].Number) : null;
}

/// <summary>Its <paramref name="Format"/> is one of those below, and null for text.</summary>
internal sealed record Column(string Name, string Heading, string? Format = null)
{
    public const string Tonnes = "#,##0.000";
    public const string Tenths = "#,##0.0";
    public const string Cii = "0.000";
    public const string Share = "0.0%";
    public const string Precise = "#,##0.######";
    public const string Time = "yyyy-mm-dd hh:mm";

    public bool IsNumeric => Format is not (null or Time);
}
