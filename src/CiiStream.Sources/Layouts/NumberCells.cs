using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Layouts;

/// <summary>Reads numbers from a table's current row. <paramref name="sentinels"/> are the layout's for "no value".</summary>
internal sealed class NumberCells(TableReader table, double[] sentinels)
{
    /// <inheritdoc cref="Numbers.TryParse"/>
    public bool TryRead(int column, out double value)
    {
        var isRead = Numbers.TryParse(table[column], out value);
        value = sentinels.Length > 0 && sentinels.Contains(value) ? double.NaN : value;
        return isRead;
    }

    public string NotANumber(int column) => $"{table.Place(column)}: {Vocabulary.Quote(table[column])} is not a number. "
        + (table[column].Contains(',') ? "Write it as 1234.5, or set decimal = \",\" or \".\" in a CSV log's layout."
            : "Write it as 1234.5, or leave the cell empty.");
}
