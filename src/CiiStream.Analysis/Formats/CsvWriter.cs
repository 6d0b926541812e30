using System.Buffers;
using System.Globalization;
using System.Text;
using CiiStream.Core.Text;

namespace CiiStream.Analysis.Formats;

/// <summary>RFC 4180 CSV in which no text can start a spreadsheet formula.</summary>
internal sealed class CsvWriter(TextWriter text) : RowWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n");

    private readonly StringBuilder _line = new();
    private bool _hasHeader;

    public override void Write(IReadOnlyList<Field> row)
    {
        if (!_hasHeader)
        {
            text.WriteLine(string.Join(',', row.Select(field => Cell(field.Name))));
            _hasHeader = true;
        }

        _line.Clear();
        for (var i = 0; i < row.Count; i++)
        {
            var value = row[i].Value;
            if (i > 0)
            {
                _line.Append(',');
            }

            if (value.Number is { } number)
            {
                _line.Append(CultureInfo.InvariantCulture, $"{number}");
            }
            else if (!value.IsMissing)
            {
                _line.Append(Cell(value.ToString()));
            }
        }

        text.WriteLine(_line);
    }

    public override void Flush() => text.Flush();

    private static string Cell(string cell)
    {
        if (cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
        {
            cell = $"'{cell}";
        }

        return cell.ContainsAny(NeedQuotes) ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }
}
