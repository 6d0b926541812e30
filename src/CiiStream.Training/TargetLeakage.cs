using CiiStream.Models;

namespace CiiStream.Training;

/// <summary>Finds features from which the target follows by arithmetic, which makes good test figures meaningless.</summary>
internal static class TargetLeakage
{
    private const double ExactR2 = 0.9995;
    private const int MinRows = 12;
    private const int MaxRows = 200;

    /// <summary>A sentence that names them; null when there are none.</summary>
    public static string? Warning(ModelCard card, IReadOnlyList<Sample> rows)
    {
        var leaking = ByDefinition(card) ?? ByNumbers(rows, card.Features.Count);
        return leaking is null ? null
            : $"{string.Join(" and ", leaking.Select(i => card.Features[i]))} {(leaking.Length == 1 ? "gives" : "give")} "
                + $"{card.Target} away, so this model is no forecast and its test figures flatter it.";
    }

    private static int[]? ByDefinition(ModelCard card)
    {
        var features = card.Features.Select(Resolve).ToList();
        var burned = features.FindIndex(field => field is FeatureBinding.Fuel or "co2_t");
        var sailed = features.IndexOf("distance_nm");
        return Resolve(card.Target!) switch
        {
            FeatureBinding.Cii or FeatureBinding.FuelPerMile when burned >= 0 && sailed >= 0 => [burned, sailed],
            FeatureBinding.Fuel or "co2_t" when burned >= 0 => [burned],
            _ => null,
        };

        string? Resolve(string name) => card.BindingOf(name)?.Field.Name;
    }

    // Tries each feature and each pair, as a sum and as a sum of logarithms, which covers products and ratios.
    private static int[]? ByNumbers(IReadOnlyList<Sample> rows, int width)
    {
        var step = ((rows.Count - 1) / MaxRows) + 1;
        var sampled = rows.Where((_, i) => i % step == 0).ToList();
        var all = Enumerable.Range(0, width);
        var candidates = all.Select(i => new[] { i }).Concat(all.SelectMany(i => all.Skip(i + 1), (i, j) => new[] { i, j }));
        return candidates.FirstOrDefault(chosen => Explains(chosen, value => value) || Explains(chosen, Math.Log));

        bool Explains(int[] chosen, Func<double, double> form)
        {
            var usable = sampled
                .Select(row => new Sample([.. chosen.Select(i => form(row.Features[i]))], form(row.Target)))
                .Where(row => double.IsFinite(row.Target) && row.Features.All(double.IsFinite))
                .ToList();
            return usable.Count >= Math.Max(MinRows, sampled.Count / 2)
                && ErrorMetrics.Of(usable, LinearRegressor.Fit(usable, alpha: 0).Predict).R2 > ExactR2;
        }
    }
}
