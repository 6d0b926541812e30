using System.Globalization;
using static CiiStream.Training.Setting;

namespace CiiStream.Training;

/// <summary>
/// The settings to try. Those in the target's unit scale with its standard deviation, so the unit does not matter.
/// </summary>
internal static class SearchSpace
{
    public static IEnumerable<Candidate> Candidates(TrainingOptions options, Sample[] rows)
    {
        var spread = Scaler.Fit([.. rows.Select(row => new Sample([row.Target], 0))]).Deviations[0];
        var usual = new Candidate(options.Algorithm) { Fields = options.Fields, ClassLimits = options.ClassLimits };
        var search = options.Search ?? (options.Algorithm is Algorithm.Best || usual.IsRidge ? Search.Grid : null);
        var random = new Random((int)options.Settings.GetValueOrDefault(Seed));
        return options.Algorithm is Algorithm.Best
            ? Enum.GetValues<Algorithm>().TakeWhile(algorithm => algorithm is not Algorithm.Best).SelectMany(Variants)
            : Variants(options.Algorithm);

        IEnumerable<Candidate> Variants(Algorithm algorithm)
        {
            Candidate[] plain = [usual with { Algorithm = algorithm, Given = options.Settings }];
            var axes = Axes(algorithm, spread, rows[0].Features.Length)
                .Where(axis => !options.Settings.ContainsKey(axis.Setting));
            if (search is null || !axes.Any())
            {
                return plain;
            }

            return search is Search.Grid
                ? axes.Aggregate(plain, Cross)
                : [.. Enumerable.Range(0, options.Trials).Select(_ => axes.Aggregate(plain[0], Draw))];
        }

        // Evenly on a logarithmic scale, between the ends of the grid.
        Candidate Draw(Candidate candidate, Axis axis)
        {
            var value = axis.Values[0] * Math.Pow(axis.Values[^1] / axis.Values[0], random.NextDouble());
            var isCount = axis.Setting is Trees or Depth or Leaf or Hidden;
            return candidate.With(axis.Setting, isCount ? Math.Round(value) : RoundToTwoDigits(value));
        }
    }

    private static Axis[] Axes(Algorithm algorithm, double spread, int width) => algorithm switch
    {
        Algorithm.Ridge or Algorithm.Daily or Algorithm.Segments => [new(Alpha, 0.01, 0.1, 1, 10, 100)],
        Algorithm.Lasso => [new(Alpha, 0.001 * spread, 0.01 * spread, 0.1 * spread)],
        Algorithm.Svr => [new(C, spread, 10 * spread), new(Gamma, 0.1 / width, 1.0 / width), new(Epsilon, 0.1 * spread)],
        Algorithm.Forest => [new(Leaf, 2, 10)],
        Algorithm.Boosted => [new(Trees, 100, 300), new(Depth, 2, 4)],
        Algorithm.Ann => [new(Hidden, 5, 10), new(Alpha, 0.1, 1, 10)],
        _ => [],
    };

    private static Candidate[] Cross(Candidate[] candidates, Axis axis) =>
        [.. from candidate in candidates
            from value in axis.Values
            select candidate.With(axis.Setting, RoundToTwoDigits(value))];

    // Two digits, so that a printed setting can be typed in again.
    private static double RoundToTwoDigits(double value) =>
        double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private sealed record Axis(Setting Setting, params double[] Values);
}
