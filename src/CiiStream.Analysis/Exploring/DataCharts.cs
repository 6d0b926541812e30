using CiiStream.Analysis.Learning;
using CiiStream.Analysis.Markup;
using CiiStream.Training;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace CiiStream.Analysis.Exploring;

/// <summary>The sections that need no model. They show every usable row, before any cleaning.</summary>
internal sealed class DataCharts(TrainingData data, Timeline timeline)
{
    private const double HighVif = 10;

    private readonly string _target = data.Card.Target!;
    private readonly double[] _targets = [.. data.Rows.Select(row => row.Target)];

    private readonly (string Name, double[] Values)[] _features =
        [.. data.Card.Features.Select((name, i) => (name, data.Rows.Select(row => row.Features[i]).ToArray()))];

    public Html Target() => Page.Section(
        "The data",
        "Every usable row as it was measured, before any cleaning.",
        data.Fuel is { Days.Count: > 0 } fuel ? Page.Figure("Daily fuel", FuelBars(fuel)) : null,
        Page.Figure($"{_target} over time", timeline.Draw(data.Rows, _target, (_targets, PlotColor.Main))),
        Page.Figure($"Histogram of {_target}", Histogram()));

    public Html Correlations()
    {
        (string Name, double[] Values)[] all = [.. _features, (_target, _targets)];
        var rows = all.Select(row => (row.Name, all.Select(column => Page.HeatMapCell(Correlate(row.Values, column.Values)))));
        return Page.Section(
            $"What goes with {_target}",
            "Pearson's r: blue columns rise together, and orange ones go opposite ways. It sees only straight lines.",
            Page.Figure("Correlation", Page.Table(["", .. all.Select(column => column.Name)], rows)),
            Page.Columns(3, _features.Select(feature => Page.Figure(
                $"Against {feature.Name}",
                new Plot(Axis.Over(feature.Name, feature.Values, maxSteps: 4), Axis.Over(_target, _targets), Plot.Third, 230)
                    .Dots([.. feature.Values.Zip(_targets)])))));
    }

    public Html Multicollinearity()
    {
        var factors = Collinearity.Vif(data.Rows);
        var variances = Collinearity.Eigenvalues(data.Rows);
        var max = factors.Where(double.IsFinite).Append(HighVif).Max();
        var needed = variances.Index().Count(axis => variances[..axis.Index].Sum() < 0.9 * variances.Sum());
        var scree = new Plot(
            Axis.Of("principal component", [.. variances.Select((_, i) => Invariant($"{i + 1}"))]),
            Axis.Over("eigenvalue", [0, .. variances]), Plot.Half, 250);
        var bars = variances.Select((value, i) => (i - 0.35, i + 0.35, value, Page.Number(value))).ToList();
        return Page.Section(
            "Features that repeat each other",
            Invariant($"A variance inflation factor (VIF) of {HighVif} or more means that the others nearly define a feature."),
            Page.Columns(
                2,
                Page.Figure("Variance inflation", Page.Table(["feature", "VIF"], _features.Zip(factors, (feature, factor) =>
                    (feature.Name,
                        (IEnumerable<Html>)[Page.Bar(factor, max, factor < HighVif ? PlotColor.Main : PlotColor.Accent)])))),
                Page.Figure(
                    Invariant($"Scree: {needed} of {variances.Length} components hold 90 % of the variance"),
                    scree.Bars(bars[..needed]).Bars(bars[needed..], PlotColor.Faint))));
    }

    private static double Correlate(double[] a, double[] b) =>
        a.Min() < a.Max() && b.Min() < b.Max() ? Correlation.Pearson(a, b) : double.NaN;

    private static Plot FuelBars(DailyFuel fuel) => new Plot(
        Axis.Between(fuel.Days.Min(day => day.Day), fuel.Days.Max(day => day.Day).AddDays(1)),
        Axis.Over(fuel.Title, fuel.Days.Select(day => day.Amount).Append(0)), Plot.Wide, 230)
        .Bars(fuel.Days.Select(day => (Axis.At(day.Day) + 0.1, Axis.At(day.Day) + 0.9, day.Amount,
            Invariant($"{day.Day:yyyy-MM-dd}: {Page.Number(day.Amount)}"))));

    private Plot Histogram()
    {
        var x = Axis.Over(_target, _targets, maxSteps: 10);
        var count = (x.Ticks.Count - 1) * (_targets.Length < 200 ? 2 : 10);
        var width = (x.Max - x.Min) / count;
        var bins = _targets.CountBy(value => Math.Clamp((int)(x.ShareOf(value) * count), 0, count - 1))
            .Select(bin => (From: x.Min + (bin.Key * width), Rows: (double)bin.Value)).ToList();
        return new Plot(x, Axis.Over("rows", [0, 5, .. bins.Select(bin => bin.Rows)], maxSteps: 5), Plot.Wide, 230)
            .Bars(bins.Select(bin => (bin.From + (0.04 * width), bin.From + (0.96 * width), bin.Rows,
                Invariant($"{Page.Number(bin.From)} to {Page.Number(bin.From + width)}: {bin.Rows}"))));
    }
}
