using MathNet.Numerics.LinearAlgebra;

namespace CiiStream.Core.Evaluation;

/// <summary>
/// A least-squares fit of log EENI to displacement, fouling and dockings, with one point per voyage. Each case has its own
/// intercept with and without the measure, so neither a route nor the measure is mistaken for one of these terms.
/// </summary>
internal sealed class HullFit
{
    private const int MinFreedom = 8;

    // A term must keep this much of its variation when the levels and the terms before it are taken out.
    private const double MinOwnShare = 1e-3;

    private readonly Term _fouling = new(each => (each.Start - DateTime.UnixEpoch).TotalDays);
    private readonly Term _displacement = new(each => Math.Log(each.DisplacementT));

    // Speed is fitted so that it does not bias the other terms. It is never corrected for: slowing down is a measure too.
    private readonly Term _speed = new(each => Math.Log(each.SpeedKn));
    private readonly List<Term> _dockings;
    private readonly List<Term> _terms = [];
    private Matrix<double>? _covariance;
    private int _freedom;

    private HullFit(IEnumerable<DateTime> dockings)
    {
        Dockings = [.. dockings.Distinct().Order()];
        _dockings = [.. Dockings.Select(date => new Term(each => each.Start >= date ? 1 : 0))];
    }

    /// <summary>False when too few voyages had a calm part, so whole voyages were fitted instead.</summary>
    public bool IsOnCalmSea { get; private set; }

    /// <summary>The number of voyages fitted; 0 when there were too few, and nothing is corrected.</summary>
    public int Voyages { get; private set; }

    /// <summary>β in EENI = k × W^−β.</summary>
    public double? DisplacementExponent => -_displacement.Slope;

    /// <summary>The share by which EENI grows in a day.</summary>
    public double? FoulingPerDay => _fouling.Slope;

    public IReadOnlyList<DateTime> Dockings { get; }

    /// <summary>The share by which each docking lowered EENI; null for one that the voyages cannot tell apart.</summary>
    public IEnumerable<double?> DockingGains => _dockings.Select(term => 1 - (term.Slope is { } s ? Math.Exp(s) : (double?)null));

    /// <summary>Fits the voyages' calm parts if there are enough, else the whole voyages, else nothing.</summary>
    public static HullFit Of(IReadOnlyList<VoyageSample> voyages, IEnumerable<DateTime> dockings)
    {
        var fit = new HullFit(dockings);
        List<Term> wanted = [fit._fouling, fit._displacement, .. fit._dockings, fit._speed];
        var calm = Cells(voyages.Where(each => each.Calm is not null), each => each.Calm!);
        fit.IsOnCalmSea = Freedom(calm) - wanted.Count >= MinFreedom;
        var cells = fit.IsOnCalmSea ? calm : Cells(voyages, each => each);
        if (Freedom(cells) - wanted.Count >= MinFreedom)
        {
            var columns = fit.SelectTerms(wanted, cells);
            fit.Solve(columns, cells);
        }

        return fit;
    }

    /// <summary>The EENIs at the mean displacement and hull of <paramref name="standard"/>. Their mean is the TER.</summary>
    public SampleStatistics Normalise(IEnumerable<VoyageSample> voyages, IReadOnlyList<VoyageSample> standard)
    {
        var usual = standard.Average(LogCorrection);
        return SampleStatistics.Of(
            [.. voyages.Select(each => (each.Eeni * Math.Exp(usual - LogCorrection(each)), each.DistanceNm))]);
    }

    /// <summary>What the fit's own error adds to the uncertainty of the effect over these cases.</summary>
    public Effect FitError(IReadOnlyList<IReadOnlyList<VoyageSample>> cases)
    {
        if (_covariance is null)
        {
            return new(0, 0, 1);
        }

        var gaps = Vector<double>.Build.DenseOfEnumerable(_terms.Select(term => term == _speed ? 0
            : cases.Sum(each => each.Count * (Mean(each, term, true) - Mean(each, term, false))) / cases.Sum(c => c.Count)));
        return new(0, Math.Sqrt(Math.Max(0, gaps * _covariance * gaps)), _freedom);

        static double Mean(IEnumerable<VoyageSample> voyages, Term term, bool hasMeasure) =>
            voyages.Where(each => each.HasMeasure == hasMeasure).Average(term.Of);
    }

    private static List<List<VoyageSample>> Cells(IEnumerable<VoyageSample> voyages, Func<VoyageSample, VoyageSample> part) =>
        [.. voyages.GroupBy(each => (each.Case, each.HasMeasure), (_, cell) => cell.Select(part).ToList())];

    private static int Freedom(List<List<VoyageSample>> cells) => cells.Sum(cell => cell.Count - 1);

    private static Vector<double> Centred(List<List<VoyageSample>> cells, Func<VoyageSample, double> value) =>
        Vector<double>.Build.DenseOfEnumerable(
            from cell in cells let mean = cell.Average(value) from each in cell select value(each) - mean);

    /// <summary>Keeps each term that is independent of those before it, and returns the kept terms' columns.</summary>
    private List<Vector<double>> SelectTerms(List<Term> wanted, List<List<VoyageSample>> cells)
    {
        List<Vector<double>> columns = [], axes = [];
        foreach (var term in wanted)
        {
            var column = Centred(cells, term.Of);
            var own = axes.Aggregate(column, (rest, axis) => rest - (axis * (axis * rest)));
            if (own.L2Norm() > Math.Max(1e-6, MinOwnShare * column.L2Norm()))
            {
                _terms.Add(term);
                columns.Add(column);
                axes.Add(own.Normalize(2));
            }
        }

        return columns;
    }

    private void Solve(List<Vector<double>> columns, List<List<VoyageSample>> cells)
    {
        if (columns.Count == 0)
        {
            return;
        }

        var x = Matrix<double>.Build.DenseOfColumnVectors(columns);
        var y = Centred(cells, each => Math.Log(each.Eeni));
        var inverse = x.TransposeThisAndMultiply(x).Inverse();
        var slopes = inverse * x.TransposeThisAndMultiply(y);
        Voyages = y.Count;
        _freedom = Freedom(cells) - columns.Count;
        _covariance = inverse * (Math.Pow((y - (x * slopes)).L2Norm(), 2) / _freedom);
        foreach (var (term, slope) in _terms.Zip(slopes))
        {
            term.Slope = slope;
        }
    }

    private double LogCorrection(VoyageSample voyage) =>
        _terms.Sum(term => term == _speed ? 0 : term.Slope!.Value * term.Of(voyage));

    private sealed class Term(Func<VoyageSample, double> of)
    {
        public Func<VoyageSample, double> Of { get; } = of;

        public double? Slope { get; set; }
    }
}
