using System.Text;
using System.Text.Json;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Tables;

/// <summary>Reads JSON objects as rows. A key left out is an empty cell. The reader owns <paramref name="source"/>.</summary>
internal sealed class JsonReader(IEnumerable<RawRow> rows, string name, JsonColumns columns, IDisposable? source = null)
    : TableReader(name)
{
    private readonly IEnumerator<RawRow> _rows = rows.GetEnumerator();
    private readonly Range[] _cells = new Range[columns.Names.Count];
    private byte[] _bytes = [];
    private char[] _text = [];
    private RawRow _row;
    private bool _hasReturnedRow;
    private bool _hasValue;
    private bool _isOfPackage;

    public override IReadOnlyList<string> Header => columns.Names;

    protected override string RowPlace => _row.Place;

    public override ReadOnlySpan<char> this[int column] => _text.AsSpan(_cells[column]).Trim();

    public override bool MoveNext()
    {
        var hasIgnoredRows = false;
        while (_rows.MoveNext())
        {
            if (_rows.Current.Damage is null && string.IsNullOrWhiteSpace(_rows.Current.Text))
            {
                continue;
            }

            _row = _rows.Current;
            Line = _rows.Current.Line;
            _hasValue = false;
            _isOfPackage = false;
            Damage = _row.Damage ?? Split();

            // A package also has instants of alarms and other channels alone. That is a fault only if it has nothing else.
            if (Damage is null && !_hasValue)
            {
                Damage = "no key or channel is one of the layout's fuel or signal columns. Name them as it does.";
                if (_isOfPackage)
                {
                    hasIgnoredRows = true;
                    continue;
                }
            }

            _hasReturnedRow = true;
            return true;
        }

        return hasIgnoredRows && !_hasReturnedRow;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        source?.Dispose();
    }

    protected override string MissingColumnMessage(string column) =>
        $"no object has the key {Vocabulary.Quote(column)}. "
        + (Header.Count == 0 ? "Write each reading as {\"column\": 1234.5, ...}." : Vocabulary.Suggest(column, Header));

    /// <summary>Null, or the damage.</summary>
    private string? Split()
    {
        if (Encoding.UTF8.GetMaxByteCount(_row.Text.Length) is var size && size > _bytes.Length)
        {
            _bytes = new byte[size];
            _text = new char[size];
        }

        Array.Clear(_cells);
        var length = Encoding.UTF8.GetBytes(_row.Text.AsSpan().TrimStart('\uFEFF'), _bytes);
        var json = new Utf8JsonReader(_bytes.AsSpan(0, length), JsonRows.Syntax);
        try
        {
            return json.Read() && json.TokenType is JsonTokenType.StartObject
                ? ReadMembers(ref json)
                : "this is not an object. Write each reading as {\"column\": 1234.5, ...}.";
        }
        catch (JsonException fault)
        {
            return JsonRows.Explain(fault);
        }
        catch (InvalidOperationException)
        {
            return "a \\u escape is half a character. Mend or remove it.";
        }
    }

    private string? ReadMembers(ref Utf8JsonReader json)
    {
        var used = 0;
        while (json.Read() && json.TokenType is JsonTokenType.PropertyName)
        {
            var key = _text.AsSpan(used, json.CopyString(_text.AsSpan(used)));
            var filled = columns.FilledBy(key);
            _isOfPackage |= key is Iso19848Package.TimeKey;
            json.Read();
            var start = used;
            used += filled is [] ? 0 : CopyValue(json, _text.AsSpan(used));
            var cell = start..used;
            json.Skip();
            foreach (var column in filled)
            {
                if (!this[column].IsEmpty && !this[column].SequenceEqual(_text.AsSpan(cell).Trim()))
                {
                    return $"{Vocabulary.Quote(Header[column])} has two different values. Give one.";
                }

                _cells[column] = cell;
                _hasValue |= columns.IsMeasured(column);
            }
        }

        // Throws if anything follows the object.
        json.Read();
        return null;
    }

    // A nested value leaves its opening bracket, which is neither a number nor a time.
    private static int CopyValue(in Utf8JsonReader json, Span<char> cell) => json.TokenType switch
    {
        JsonTokenType.Null => 0,
        JsonTokenType.String => json.CopyString(cell),
        _ => Encoding.UTF8.GetChars(json.ValueSpan, cell),
    };
}
