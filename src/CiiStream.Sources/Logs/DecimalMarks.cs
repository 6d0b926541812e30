using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>Finds a log with decimal commas. Row by row, only its whole numbers would be read, and give a wrong result.</summary>
internal sealed class DecimalMarks(TableReader table)
{
    private const int SampleRows = 1_000;

    private int _rows;
    private int _commas;
    private int _points;
    private string? _firstComma;

    public void Note(RowReader row)
    {
        if (_rows == SampleRows)
        {
            return;
        }

        _rows++;
        foreach (var column in row.NumberColumns)
        {
            var cell = table[column];
            if (cell.Contains(',') && char.IsAsciiDigit(cell[^1]))
            {
                _commas++;
                _firstComma ??= $"{table.Place(column)}: {Vocabulary.Quote(cell)}";
            }
            else if (cell.Contains('.'))
            {
                _points++;
            }
        }
    }

    /// <exception cref="InputException">Commas are the log's habit, and not a slip.</exception>
    public void RefuseCommas()
    {
        if (_commas > Math.Max(1, _points))
        {
            throw new InputException($"{_firstComma} has a comma, like many numbers of this log. "
                + "Save it with decimal points and no thousands separators.");
        }
    }
}
