using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Metering;

/// <summary>A ship's sensor values at one instant, or its report for one date.</summary>
/// <remarks>
/// A missing value is NaN. Every value starts as missing, also in <c>default(Reading)</c>, which the pipeline leaves out
/// with a notice because it has no time. A reading is a mutable struct: an assignment makes a copy.
/// </remarks>
public struct Reading
{
    private const int FirstFuel = Signals.Count;
    private const int Width = FirstFuel + (2 * Ship.MaxMeters); // each meter's value, then its share

    private Cells _values;

    // The cells from FirstFuel that may hold a value. Most ships have few meters, and only these cells are cleared or copied.
    private int _usedMeterCells;

    /// <summary>A reading with no values yet.</summary>
    /// <param name="time">A local time is converted to UTC. A time of unspecified kind is taken as UTC.</param>
    public Reading(DateTime time) => Time = time.AsUtc();

    /// <summary>A report with no values yet. All of its fuel and distance belong to this UTC date.</summary>
    public Reading(DateOnly date) : this(date.ToDateTime(TimeOnly.MinValue)) => IsReport = true;

    /// <summary>UTC. For a report, the start of its date.</summary>
    public DateTime Time { readonly get; private set; }

    /// <summary>True if it covers a whole date, and false if it is of one instant.</summary>
    public bool IsReport { get; internal set; }

    /// <summary>The operator's name or number for the current voyage; null if there is none.</summary>
    public string? Voyage { get; set; }

    /// <summary>Which of the ship's <see cref="Ship.Sources"/> it is from.</summary>
    internal int Source { get; set; }

    /// <summary>Among readings of one instant, a higher rank arrived later. Equal ranks keep the order of the stream.</summary>
    internal long ArrivalRank { get; set; }

    /// <summary>A signal's value, in the unit that <see cref="Signal"/> gives; NaN if missing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not a member of <see cref="Signal"/>.</exception>
    public double this[Signal signal]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        readonly get => _values[Signals.IndexOf(signal)].Value;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => _values[Signals.IndexOf(signal)] = new(value);
    }

    /// <summary>A fuel meter's value, in that meter's unit; NaN if missing.</summary>
    /// <param name="meter">An index into <see cref="Ship.Meters"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The index is not from 0 to 23.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Fuel(int meter) => _values[CellOf(meter)].Value;

    /// <summary>
    /// A meter's second value: the part of a two-grade meter's flow, 0 to 1, that is its first grade; a temperature in °C; or,
    /// for a stock, what was bunkered.
    /// </summary>
    /// <inheritdoc cref="Fuel"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Share(int meter) => _values[CellOf(meter) + 1].Value;

    /// <summary>Sets both of a fuel meter's values.</summary>
    /// <param name="meter">An index into <see cref="Ship.Meters"/>.</param>
    /// <param name="value">In the meter's unit: see <see cref="FuelMeter.TonnesPerUnit"/>.</param>
    /// <param name="share">See <see cref="Share"/>. Most meters have none.</param>
    /// <inheritdoc cref="Fuel" path="/exception"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetFuel(int meter, double value, double share = double.NaN)
    {
        var cell = CellOf(meter);
        _values[cell] = new(value);
        _values[cell + 1] = new(share);
        _usedMeterCells = Math.Max(_usedMeterCells, cell + 2 - FirstFuel);
    }

    /// <summary>A copy of all values, in the order of <see cref="CellNames"/>.</summary>
    internal readonly double[] GetCells()
    {
        var values = new double[Width];
        for (var i = 0; i < Width; i++)
        {
            values[i] = _values[i].Value;
        }

        return values;
    }

    /// <summary>Sets the first cells, in the order of <see cref="CellNames"/>.</summary>
    internal void SetCells(ReadOnlySpan<double> values)
    {
        var cells = ((Span<Cell>)_values)[..values.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = new(values[i]);
        }

        _usedMeterCells = Math.Max(_usedMeterCells, values.LastIndexOfAnyExcept(double.NaN) + 1 - FirstFuel);
    }

    /// <summary>Clears the values in place, for the next row. The time must be UTC already.</summary>
    internal void Reset(DateTime time, bool isReport, int source)
    {
        Time = DateTime.SpecifyKind(time, DateTimeKind.Utc);
        IsReport = isReport;
        Source = source;
        _values[..(FirstFuel + _usedMeterCells)].Clear();
        _usedMeterCells = 0;
    }

    /// <summary>Several times as fast as an assignment, which copies a struct with a reference word by word.</summary>
    internal void CopyFrom(in Reading other)
    {
        Time = other.Time;
        IsReport = other.IsReport;
        Source = other.Source;
        ArrivalRank = other.ArrivalRank;
        Voyage = other.Voyage;
        other._values[..(FirstFuel + Math.Max(_usedMeterCells, other._usedMeterCells))].CopyTo(_values);
        _usedMeterCells = other._usedMeterCells;
    }

    /// <inheritdoc cref="Windows.Totals.CellNames"/>
    internal static string?[] CellNames(Ship ship)
    {
        string?[] meters = [.. ship.Meters.Select(meter => meter.Identity), .. new string?[Ship.MaxMeters - ship.Meters.Count]];
        return
        [
            .. Enum.GetValues<Signal>().Select(signal => signal.Name()),
            .. meters.SelectMany(name => new[] { name, name is null ? null : $"share of {name}" }),
        ];
    }

    /// <summary>A fixed order among readings of one instant: by source, number of values, fuel, and signals.</summary>
    internal static int CompareValues(Reading a, Reading b)
    {
        var order = (a.Source, a.IsReport, a.KnownCount()).CompareTo((b.Source, b.IsReport, b.KnownCount()));
        for (var meter = 0; order == 0 && meter < Ship.MaxMeters; meter++)
        {
            order = a.Fuel(meter).CompareTo(b.Fuel(meter));
        }

        for (var meter = 0; order == 0 && meter < Ship.MaxMeters; meter++)
        {
            order = a.Share(meter).CompareTo(b.Share(meter));
        }

        for (var signal = 0; order == 0 && signal < Signals.Count; signal++)
        {
            order = a._values[signal].Value.CompareTo(b._values[signal].Value);
        }

        return order != 0 ? order : string.CompareOrdinal(a.Voyage, b.Voyage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(int meter)
    {
        if ((uint)meter >= Ship.MaxMeters)
        {
            ThrowNoSuchMeter(meter);
        }

        return FirstFuel + (2 * meter);
    }

    private static void ThrowNoSuchMeter(int meter) =>
        throw new ArgumentOutOfRangeException(nameof(meter), meter, $"A meter's index is from 0 to {Ship.MaxMeters - 1}.");

    private readonly int KnownCount()
    {
        var count = 0;
        foreach (var cell in _values)
        {
            count += double.IsNaN(cell.Value) ? 0 : 1;
        }

        return count;
    }

    /// <summary>A double whose default is NaN: its bits are stored XOR those of NaN.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Cell(double value)
    {
        private const ulong NaNBits = 0xFFF8_0000_0000_0000;

        private readonly ulong _bits = BitConverter.DoubleToUInt64Bits(value) ^ NaNBits;

        public double Value
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => BitConverter.UInt64BitsToDouble(_bits ^ NaNBits);
        }
    }

    [InlineArray(Width)]
    private struct Cells
    {
        private Cell _first;
    }
}
