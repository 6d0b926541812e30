using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CiiStream.Core.Geography;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Windows;

/// <summary>The sums that add from interval to window to year. Every ratio and mean is taken from them last.</summary>
internal struct Totals
{
    private const int RestCo2 = 9;
    private const int Excluded = RestCo2 + 1;
    private const int FirstWeight = Excluded + 1;
    private const int FirstSum = FirstWeight + Signals.AveragedCount;
    private const int FirstCosine = FirstSum + Signals.AveragedCount;

    // Each fuel use and each claim has two cells. They come last, because most ships use few of them.
    private const int FirstUse = FirstCosine + Signals.AveragedCount - Signals.FirstAngle;
    private const int FirstClaim = FirstUse + (2 * Ship.MaxMeters);
    private const int End = FirstClaim + (2 * ((int)CorrectionTerm.Others + 1));
    private const int Width = (End + 7) / 8 * 8; // whole vectors

    private Cells _sums;

    // The cells from FirstUse that may be other than 0.
    private int _usedPairCells;

    public double FuelTonnes { readonly get => _sums[0]; set => _sums[0] = value; }

    public double Co2Tonnes { readonly get => _sums[1]; set => _sums[1] = value; }

    public double DistanceNm { readonly get => _sums[2]; set => _sums[2] = value; }

    /// <summary>Time for which fuel and distance were both counted.</summary>
    public double CoveredSeconds { readonly get => _sums[3]; set => _sums[3] = value; }

    public double UnderWaySeconds { readonly get => _sums[4]; set => _sums[4] = value; }

    /// <summary>Covered time in which a fuel or distance figure was filled in.</summary>
    public double RepairedSeconds { readonly get => _sums[5]; set => _sums[5] = value; }

    public double UnpairedFuelTonnes { readonly get => _sums[6]; set => _sums[6] = value; }

    public double UnpairedDistanceNm { readonly get => _sums[7]; set => _sums[7] = value; }

    /// <summary>Covered time whose fuel is a model's.</summary>
    public double EstimatedSeconds { readonly get => _sums[8]; set => _sums[8] = value; }

    /// <summary>The miles of <see cref="CorrectionTerm.Voyage"/>.</summary>
    public double ExcludedNm { readonly get => _sums[Excluded]; set => _sums[Excluded] = value; }

    public readonly bool IsEstimated => _sums[8] > 0;

    public readonly double Co2AtRest => _sums[RestCo2];

    [UnscopedRef] public readonly ReadOnlySpan<double> AllCells => _sums;

    private readonly int UsedVectors => (FirstUse + _usedPairCells + Vector<double>.Count - 1) / Vector<double>.Count;

    /// <summary>From cells in the order of <see cref="CellNames"/>.</summary>
    public static Totals FromCells(ReadOnlySpan<double> cells)
    {
        var totals = new Totals { _usedPairCells = Math.Max(0, cells.LastIndexOfAnyExcept(0) + 1 - FirstUse) };
        cells.CopyTo(totals._sums);
        return totals;
    }

    /// <summary>Each cell's name in stored state, so that the cells can be reordered; null for an unused cell.</summary>
    public static string?[] CellNames(Ship ship)
    {
        var signals = Enum.GetValues<Signal>()[..Signals.AveragedCount].Select(signal => signal.Name()).ToArray();
        string?[] uses =
        [
            .. ship.FuelUses.Select(use => $"{use.Grade.Name}.{use.Consumer.Name()}"),
            .. new string?[Ship.MaxMeters - ship.FuelUses.Count],
        ];
        return
        [
            "fuel_t", "co2_t", "distance_nm", "covered_s", "under_way_s", "repaired_s", "unpaired_t", "unpaired_nm",
            "estimated_s", "rest_co2_t", "excluded_nm",
            .. signals.Select(name => $"{name}.s"),
            .. signals,
            .. signals[Signals.FirstAngle..].Select(name => $"{name}.cos"),
            .. uses.SelectMany(name => new[] { name, name is null ? null : $"{name}.rest" }),
            .. Vocabulary.Names<CorrectionTerm>().SelectMany(term => new[] { $"claim.{term}", $"claim.{term}.co2" }),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFuel(int use, double tonnes, double cf)
    {
        FuelTonnes += tonnes;
        Co2Tonnes += tonnes * cf;
        AddToCell(FirstUse + (2 * use), tonnes);
    }

    /// <summary>Multiplies the fuel of every use, and its CO2. Call it before fuel at rest or a claim is added.</summary>
    public void ScaleFuel(double factor)
    {
        FuelTonnes *= factor;
        Co2Tonnes *= factor;
        for (var cell = FirstUse; cell < FirstClaim; cell += 2)
        {
            _sums[cell] *= factor;
        }
    }

    /// <summary>Marks fuel that has been burned as not under way.</summary>
    public void AddFuelAtRest(int use, double tonnes, double cf)
    {
        AddToCell(FirstUse + (2 * use) + 1, tonnes);
        _sums[RestCo2] += tonnes * cf;
    }

    public void Claim(CorrectionTerm term, double tonnes, double co2)
    {
        AddToCell(FirstClaim + (2 * (int)term), tonnes);
        AddToCell(FirstClaim + (2 * (int)term) + 1, co2);
    }

    /// <summary>In tonnes, before the year's share of a deduction is taken.</summary>
    public readonly (double Fuel, double Co2) Claimed(CorrectionTerm term) =>
        (_sums[FirstClaim + (2 * (int)term)], _sums[FirstClaim + (2 * (int)term) + 1]);

    public readonly double FuelAtRest(int use) => _sums[FirstUse + (2 * use) + 1];

    /// <summary>Tonnes, by the index in the ship's <see cref="Ship.FuelUses"/>.</summary>
    public readonly double FuelOfUse(int use) => _sums[FirstUse + (2 * use)];

    /// <summary>Alters the mean of a signal that was observed and is no angle.</summary>
    public void SetMean(Signal signal, double value) => _sums[FirstSum + (int)signal] = value * _sums[FirstWeight + (int)signal];

    /// <summary>Every averaged signal at once, in their order. One that is NaN is not observed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)] // within its caller, the JIT has no budget left to inline the vectors
    public void Observe(ReadOnlySpan<double> signals, double seconds)
    {
        var values = MemoryMarshal.Cast<double, Vector<double>>(signals[..Signals.FirstAngle]);
        var weights = MemoryMarshal.Cast<double, Vector<double>>(_sums[FirstWeight..FirstSum]);
        var sums = MemoryMarshal.Cast<double, Vector<double>>(_sums[FirstSum..FirstCosine]);
        for (var i = 0; i < values.Length; i++)
        {
            var isKnown = ~Vector.IsNaN(values[i]);
            weights[i] += isKnown & new Vector<double>(seconds);
            sums[i] += isKnown & (values[i] * seconds);
        }

        for (var i = values.Length * Vector<double>.Count; i < Signals.AveragedCount; i++)
        {
            if (!double.IsNaN(signals[i]))
            {
                Observe((Signal)i, signals[i], seconds);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(Signal signal, double value, double seconds)
    {
        var i = (int)signal;
        _sums[FirstWeight + i] += seconds;
        if (i < Signals.FirstAngle)
        {
            _sums[FirstSum + i] += value * seconds;
        }
        else
        {
            var (sin, cos) = Compass.SinCos(value);
            _sums[FirstSum + i] += sin * seconds;
            _sums[FirstCosine + i - Signals.FirstAngle] += cos * seconds;
        }
    }

    /// <summary>The mean over time under way, on the circle for an angle; null when it was never observed.</summary>
    public readonly double? Mean(Signal signal)
    {
        var i = Signals.IndexOf(signal);
        if (i >= Signals.AveragedCount || _sums[FirstWeight + i] <= 0)
        {
            return null;
        }

        return i < Signals.FirstAngle
            ? _sums[FirstSum + i] / _sums[FirstWeight + i]
            : ((double.Atan2Pi(_sums[FirstSum + i], _sums[FirstCosine + i - Signals.FirstAngle]) * 180) + 360) % 360;
    }

    public void Add(in Totals other, double share = 1)
    {
        var terms = MemoryMarshal.Cast<double, Vector<double>>((ReadOnlySpan<double>)other._sums)[..other.UsedVectors];
        var sums = MemoryMarshal.Cast<double, Vector<double>>((Span<double>)_sums)[..terms.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += terms[i] * share;
        }

        _usedPairCells = Math.Max(_usedPairCells, other._usedPairCells);
    }

    /// <summary>Faster than assigning <c>default</c>, which clears the unused cells too.</summary>
    public void Clear()
    {
        foreach (ref var vector in MemoryMarshal.Cast<double, Vector<double>>((Span<double>)_sums)[..UsedVectors])
        {
            vector = default;
        }

        _usedPairCells = 0;
    }

    /// <summary>Moves the fuel and distance out of the CII and into the unpaired totals.</summary>
    public void Unpair()
    {
        UnpairedFuelTonnes += FuelTonnes;
        UnpairedDistanceNm += DistanceNm;
        FuelTonnes = 0;
        Co2Tonnes = 0;
        DistanceNm = 0;
        CoveredSeconds = 0;
        UnderWaySeconds = 0;
        RepairedSeconds = 0;
        EstimatedSeconds = 0;
        _sums[RestCo2..].Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToCell(int cell, double amount)
    {
        _sums[cell] += amount;
        _usedPairCells = Math.Max(_usedPairCells, cell + 1 - FirstUse);
    }

    [InlineArray(Width)]
    private struct Cells
    {
        private double _first;
    }
}
