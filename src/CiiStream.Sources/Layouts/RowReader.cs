using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Layouts;

/// <summary>Applies a layout to a table: its current row becomes a reading.</summary>
internal sealed class RowReader
{
    private readonly TableReader _table;
    private readonly double[] _sentinels;
    private readonly SignalCell[] _signals;
    private readonly MeterCells[] _meters;
    private readonly NumberCells _numbers;
    private readonly OvdRow? _ovd;
    private readonly int? _voyageColumn;

    // The columns of the meters and then of the signals, and what the current row has in them.
    private readonly int[] _columns;
    private readonly double[] _plain;
    private readonly (int Source, int FirstMeter) _position;
    private string? _voyage;

    /// <exception cref="Core.InputException">The table lacks a column of the layout.</exception>
    public RowReader(TableReader table, Layout layout, DeliveryNotes? notes = null)
    {
        OvdLayout.ThrowIfMismatched(layout, table);
        layout = layout.FittedTo(table);
        table.SetDecimalMark(layout.Decimal);
        _table = table;
        _sentinels = layout.Sentinels;
        _position = layout.SourcePosition;
        Times = new(table, layout);
        _signals = [.. layout.Signals.Select(Cell)];
        _numbers = new(table, layout.Sentinels);
        _meters = [.. layout.Fuel.Select((fuel, i) => new MeterCells(table, _numbers, fuel, _position.FirstMeter + i))];
        _ovd = layout.IsOvd ? new(table, _numbers, layout, notes ?? DeliveryNotes.None) : null;
        _voyageColumn = Optional(layout.VoyageColumn);

        _columns = [.. _meters.SelectMany(meter => meter.Columns), .. _signals.Select(cell => cell.Column)];
        _plain = new double[_columns.Length];

        SignalCell Cell(SignalColumn each) => new(each.Signal, table.Require(each.Column), each.Unit, each.Available)
        {
            IsPlain = each is { Available: null, Unit.IsBeaufort: false, Signal: not (Signal.Latitude or Signal.Longitude) },
            Minutes = Optional(each.MinutesColumn),
            Hemisphere = Optional(each.HemisphereColumn),
        };

        int? Optional(string? column) => column is null ? null : table.Require(column);
    }

    public RowTimes Times { get; }

    public int Source => _position.Source;

    /// <inheritdoc cref="OvdRow.RowsAwaitingNotes"/>
    public int RowsAwaitingNotes => _ovd?.RowsAwaitingNotes ?? 0;

    /// <summary>
    /// Returns null, or why the row is skipped, with its place. Text in a fuel or distance cell skips the row. In another
    /// signal's cell it is a missing value, and is reported to <paramref name="onUnreadable"/>.
    /// </summary>
    public string? Read(ref Reading reading, Action<string> onUnreadable)
    {
        if (_table.Damage is { } damage)
        {
            return _table.Place() + ": " + damage;
        }

        var time = Times.Read();
        if (time.Refusal is not null)
        {
            return time.Refusal;
        }

        reading.Reset(time.Time, time.IsDate, _position.Source);

        var plain = ReadPlainNumbers();
        var at = 0;
        for (var i = 0; i < _meters.Length; i++)
        {
            if (_meters[i].IsPlain && !double.IsNaN(plain[at]))
            {
                reading.SetFuel(_position.FirstMeter + i, plain[at]);
            }
            else if (_meters[i].Read(ref reading) is { } refusal)
            {
                return refusal;
            }

            at += _meters[i].Columns.Length;
        }

        var values = plain.AsSpan(at);
        for (var i = ScalePlain(0, values, ref reading); i < _signals.Length; i = ScalePlain(i + 1, values, ref reading))
        {
            if (!TryReadSignal(_signals[i], ref reading, onUnreadable))
            {
                return _numbers.NotANumber(_signals[i].Column);
            }
        }

        if (_voyageColumn is { } voyage && !_table[voyage].SequenceEqual(_voyage))
        {
            _voyage = _table[voyage].IsEmpty ? null : _table[voyage].ToString();
        }

        reading.Voyage = _voyage;
        return _ovd?.Read(ref reading);
    }

    private double[] ReadPlainNumbers()
    {
        _table.ReadPlain(_columns, _plain);
        foreach (var sentinel in _sentinels)
        {
            _plain.AsSpan().Replace(sentinel, double.NaN);
        }

        return _plain;
    }

    /// <summary>Stores the signals from this index on. Returns the index of the first that needs full parsing.</summary>
    private int ScalePlain(int from, ReadOnlySpan<double> plain, ref Reading reading)
    {
        var cells = _signals;
        for (; from < cells.Length; from++)
        {
            ref readonly var cell = ref cells[from];
            var value = plain[from];
            if (!cell.IsPlain || double.IsNaN(value) || Signals.IsSentinel(value))
            {
                break;
            }

            reading[cell.Signal] = (value * cell.Unit.Factor) + cell.Unit.Offset;
        }

        return from;
    }

    /// <summary>False if the row must be skipped.</summary>
    private bool TryReadSignal(in SignalCell cell, ref Reading reading, Action<string> onUnreadable)
    {
        var (signal, column, unit, available) = cell;
        var isNumber = _numbers.TryRead(column, out var value);
        var isRequired = signal is Signal.Distance or Signal.Odometer;
        if (isNumber && (double.IsNaN(value) || (!isRequired && Signals.IsSentinel(value))
            || value < available?.Min || value > available?.Max))
        {
            return true;
        }

        if ((cell.Minutes ?? cell.Hemisphere) is not null)
        {
            reading[signal] = ReadCoordinateParts(cell, onUnreadable);
        }
        else if (signal is Signal.Latitude or Signal.Longitude
            && !(isNumber && Coordinates.IsPlain(_table[column], unit.Notation)))
        {
            reading[signal] = ReadCoordinate(signal, column, unit, onUnreadable);
        }
        else if (isNumber)
        {
            reading[signal] = unit.Convert(value);
        }
        else if (!isRequired)
        {
            onUnreadable(_numbers.NotANumber(column));
        }

        return isNumber || !isRequired;
    }

    private double ReadCoordinateParts(in SignalCell cell, Action<string> onUnreadable)
    {
        var degrees = _table[cell.Column].ToString();
        var minutes = cell.Minutes is { } ofMinutes ? _table[ofMinutes].ToString() : null;
        var hemisphere = cell.Hemisphere is { } ofHemisphere ? _table[ofHemisphere].ToString() : null;
        if (Coordinates.ParseParts(degrees, minutes, hemisphere, cell.Signal) is { } coordinate)
        {
            return coordinate;
        }

        var text = Vocabulary.Quote($"{degrees} {minutes} {hemisphere}".Trim());
        onUnreadable($"{_table.Place(cell.Column)}: {text} is not a clear {cell.Signal.Name()}. "
            + "Give whole degrees, minutes up to 60, and N, S, E or W.");
        return double.NaN;
    }

    private double ReadCoordinate(Signal axis, int column, Unit unit, Action<string> onUnreadable)
    {
        if (unit.Factor == 1 && Coordinates.Parse(_table[column].ToString(), axis, unit.Notation) is { } degrees)
        {
            return degrees;
        }

        onUnreadable(
            $"{_table.Place(column)}: {Vocabulary.Quote(_table[column])} is not a clear {axis.Name()}. {Coordinates.Remedy}");
        return double.NaN;
    }

    private readonly record struct SignalCell(Signal Signal, int Column, Unit Unit, Extent? Available)
    {
        /// <summary>A plain number in this cell only needs scaling.</summary>
        public bool IsPlain { get; init; }

        public int? Minutes { get; init; }

        public int? Hemisphere { get; init; }
    }
}
