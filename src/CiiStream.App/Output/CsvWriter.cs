using CiiStream.Core.Text;

namespace CiiStream.App.Output;

/// <summary>RFC 4180 CSV in which no text can start a spreadsheet formula.</summary>
internal sealed class CsvWriter(TextWriter text) : RowWriter
{
    private bool _hasHeader;

    public override void Write(IReadOnlyList<Field> row)
    {
        if (!_hasHeader)
        {
            text.WriteLine(string.Join(',', row.Select(field => Cell(field.Name))));
            _hasHeader = true;
        }

        text.WriteLine(string.Join(',', row.Select(field => field.Value.IsMissing ? "" : Cell(field.Value))));
    }

    public override void Flush() => text.Flush();

    private static string Cell(FieldValue value)
    {
        var cell = value.ToString();
        if (value.Number is null && cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
        {
            cell = $"'{cell}";
        }

        return cell.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }
}
