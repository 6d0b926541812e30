using System.Globalization;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Nmea;

/// <summary>Shows NMEA as a table: a row for each ship and second, and a damaged row for each bad line.</summary>
internal sealed class NmeaReader : TableReader
{
    private static readonly Layout Columns = BuiltInLayouts.Nmea;

    private readonly TextReader _text;
    private readonly SecondGrouper _grouper;
    private readonly IEnumerator<(RawRow Place, NmeaSample? Second)> _rows;
    private readonly char[] _cells = new char[32 * (Columns.Sensors.Count + 1)];

    /// <summary>The reader owns <paramref name="bytes"/>, which must be seekable.</summary>
    /// <exception cref="Core.InputException">The bytes are not text.</exception>
    public NmeaReader(Stream bytes, string name, NmeaShipResolver shipResolver) : base(name)
    {
        _text = TextDecoding.Open(bytes, name, out _);
        _grouper = new(shipResolver);
        _rows = _grouper.Read(TextLines.Of(_text)).GetEnumerator();
    }

    public override IReadOnlyList<string> Header { get; } = [.. Columns.TimeColumns, .. Columns.MeasuredColumns];

    /// <summary>The ship of the current row; null for a damaged row.</summary>
    public Ship? Owner => _rows.Current.Second?.Ship;

    /// <inheritdoc cref="SecondGrouper.PassedOver"/>
    public int PassedOver => _grouper.PassedOver;

    /// <inheritdoc cref="SecondGrouper.Warning"/>
    public string? Warning => _grouper.Warning;

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = _cells.AsSpan(32 * column, 32);
            var second = _rows.Current.Second;
            var length = 0;
            if (column == 0)
            {
                second?.Time.TryFormat(cell, out length, "s", CultureInfo.InvariantCulture);
            }
            else
            {
                second?[Columns.Sensors[column - 1]]?.TryFormat(cell, out length, "R", CultureInfo.InvariantCulture);
            }

            return cell[..length];
        }
    }

    public override bool MoveNext()
    {
        var hasRow = _rows.MoveNext();
        Line = _rows.Current.Place.Line;
        Damage = _rows.Current.Place.Damage;
        return hasRow;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    protected override string MissingColumnMessage(string column) =>
        $"this is NMEA, which has no column {Vocabulary.Quote(column)}. Add \"nmea\" to the ship's layouts: "
        + "layout = [\"engine\", \"nmea\"].";
}
