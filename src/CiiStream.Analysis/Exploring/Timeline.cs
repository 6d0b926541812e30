using CiiStream.Analysis.Markup;
using CiiStream.Training;
using static System.FormattableString;

namespace CiiStream.Analysis.Exploring;

/// <summary>Draws rows against their times; against their order, where any lacks a time.</summary>
internal sealed class Timeline(Sample[] all)
{
    private const int Height = 250;

    private readonly bool _hasTimes =
        all.All(row => row.Context.Time is not null) && all.Any(row => row.Context.Time != all[0].Context.Time);

    public string? Span => _hasTimes
        ? Invariant($"{all.Min(row => row.Context.Time):d MMMM yyyy} to {all.Max(row => row.Context.Time):d MMMM yyyy}")
        : null;

    /// <summary>A line for each series, broken where rows are missing.</summary>
    public Plot Draw(Sample[] rows, string title, params (double[] Values, PlotColor Ink)[] series)
    {
        DateTime[] times = _hasTimes ? [.. rows.Select(row => row.Context.Time!.Value)] : [];
        var isTimed = times.Any(time => time != times[0]);
        double[] at = isTimed ? [.. times.Select(Axis.At)] : [.. rows.Select((_, i) => i + 1.0)];
        var steps = at.Order().Zip(at.Order().Skip(1), (before, after) => after - before)
            .Where(step => step > 0).Order().ToList();
        var plot = new Plot(
            isTimed ? Axis.Between(times.Min(), times.Max()) : Axis.Over("row", at, maxSteps: 10),
            Axis.Over(title, series.SelectMany(each => each.Values)), Plot.Wide, Height);
        foreach (var (values, ink) in series)
        {
            plot.Line([.. at.Zip(values).Order()], ink, maxGap: 2.5 * steps.ElementAtOrDefault(steps.Count / 2));
        }

        return plot;
    }
}
