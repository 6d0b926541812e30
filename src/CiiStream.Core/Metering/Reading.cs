using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Metering;

/// <summary>What the sensors said at one instant, or one report of a date. A missing value is NaN.</summary>
public struct Reading
{
    private const int FirstFuel = Signals.Count;
    private const int FirstShare = FirstFuel + Ship.MaxMeters;
    private const int Width = FirstShare + Ship.MaxMeters;

    private Cells _values;

    /// <summary>An empty reading at a UTC time.</summary>
    public Reading(DateTime time)
    {
        Time = DateTime.SpecifyKind(time, DateTimeKind.Utc);
        ((Span<double>)_values).Fill(double.NaN);
    }

    /// <summary>An empty report, which belongs wholly to its date.</summary>
    public Reading(DateOnly date) : this(date.ToDateTime(TimeOnly.MinValue)) => IsReport = true;

    public DateTime Time { readonly get; private set; }

    public bool IsReport { get; internal set; }

    public string? Voyage { get; set; }

    /// <summary>Which of the ship's <see cref="Ship.Sources"/> it is from.</summary>
    internal int Source { get; set; }

    [UnscopedRef] internal Span<double> AllCells => _values;

    public double this[Signal signal]
    {
        readonly get => _values[(int)signal];
        set => _values[(int)signal] = value;
    }

    /// <summary>The value of the ship's meter at this index, in that meter's unit.</summary>
    public readonly double Fuel(int meter) => _values[FirstFuel + meter];

    /// <summary>The part of a two-grade meter's flow, 0 to 1, that is its first grade; or a meter's temperature in °C.</summary>
    public readonly double Share(int meter) => _values[FirstShare + meter];

    public void SetFuel(int meter, double value, double share = double.NaN)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)meter, (uint)Ship.MaxMeters, nameof(meter));
        (_values[FirstFuel + meter], _values[FirstShare + meter]) = (value, share);
    }

    /// <summary>Empties it in place, for the next row.</summary>
    internal void Reset(DateTime time, bool isReport, int source)
    {
        (Time, IsReport, Source) = (DateTime.SpecifyKind(time, DateTimeKind.Utc), isReport, source);
        ((Span<double>)_values).Fill(double.NaN);
    }

    /// <summary>An assignment, but several times as fast: the JIT moves a struct with a reference in it word by word.</summary>
    internal void CopyFrom(in Reading other)
    {
        (Time, IsReport, Source, Voyage) = (other.Time, other.IsReport, other.Source, other.Voyage);
        _values = other._values;
    }

    /// <inheritdoc cref="Windows.Totals.CellNames"/>
    internal static string?[] CellNames(Ship ship)
    {
        string?[] meters = [.. ship.Meters.Select(meter => meter.Identity), .. new string?[Ship.MaxMeters - ship.Meters.Count]];
        return
        [
            .. Enum.GetValues<Signal>().Select(signal => signal.Name()),
            .. meters,
            .. meters.Select(name => name is null ? null : $"share of {name}"),
        ];
    }

    /// <summary>A fixed order among readings of one instant: by source, how much they say, fuel, and signals.</summary>
    internal static int CompareValues(Reading a, Reading b)
    {
        var order = (a.Source, a.IsReport, a.KnownCount()).CompareTo((b.Source, b.IsReport, b.KnownCount()));
        for (var i = 0; order == 0 && i < Width; i++)
        {
            var cell = (FirstFuel + i) % Width;
            order = a._values[cell].CompareTo(b._values[cell]);
        }

        return order != 0 ? order : string.CompareOrdinal(a.Voyage, b.Voyage);
    }

    private readonly int KnownCount() => Width - ((ReadOnlySpan<double>)_values).Count(double.NaN);

    [InlineArray(Width)]
    private struct Cells
    {
        private double _first;
    }
}
