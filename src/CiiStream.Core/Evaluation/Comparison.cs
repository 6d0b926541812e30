using static System.FormattableString;

namespace CiiStream.Core.Evaluation;

/// <summary>Compares voyages that had an energy-saving measure with voyages that did not, per case and overall.</summary>
internal sealed class Comparison
{
    public const int MinGroupSize = 2;

    // A smaller scatter, as a share of the mean, is only rounding.
    private const double MinScatter = 1e-12;

    private Comparison(IReadOnlyList<Case> cases, Effect overall, Effect welch)
    {
        Cases = cases;
        Overall = overall;
        Welch = welch;
    }

    /// <summary>Null when plain values were compared.</summary>
    public HullFit? Hull { get; private init; }

    public IReadOnlyList<Case> Cases { get; }

    /// <summary>The cases that lack voyages on one side, and are left out.</summary>
    public IReadOnlyList<string> SkippedCases { get; private init; } = [];

    /// <summary>
    /// The effect over all cases, significant or not. Selecting cases by outcome would report noise as a saving.
    /// </summary>
    public Effect Overall { get; }

    public Effect Welch { get; }

    /// <summary>
    /// The figure of the published method. It omits the cases that are not significant, and so overstates the effect.
    /// </summary>
    public double? EffectInSignificantCases => Cases.Where(each => each.Effect.IsSignificant).ToList() is [_, ..] some
        ? Effect.WeightedMean([.. some.Select(each => (each.Effect, each.Count))]).Size
        : null;

    public double MoreVoyagesNeeded => Overall.IsSignificant ? 0 : Overall.MoreVoyagesNeeded(Cases.Sum(each => each.Count));

    public string Verdict
    {
        get
        {
            var size = Overall.Size;
            var margin = Overall.Margin;
            var p = Overall.PValue;
            var chance = p < 0.001 ? "p < 0.001" : Invariant($"p = {p:0.000}");
            if (Overall.IsSignificant)
            {
                var what = size < 0 ? "A saving" : "No saving, but a rise";
                var amount = size < 0 ? -size : size;
                return Invariant($"{what} of {amount:0.0 %} ")
                    + Invariant($"(95 % confidence interval {amount - margin:0.0 %} to {amount + margin:0.0 %}; {chance}).");
            }

            return Invariant($"The change of {Signed(size)} cannot be told from chance; ") + MoreVoyagesNeeded switch
            {
                0 => Invariant($"there are enough voyages to show one of {Overall.DetectableSize:0.0 %}"),
                1 => "about 1 more voyage is needed",
                var more => Invariant($"about {more:N0} more voyages are needed to show one of {Overall.DetectableSize:0.0 %}"),
            } + $" (95 % confidence interval {Signed(size - margin)} to {Signed(size + margin)}; {chance}).";
        }
    }

    /// <summary>What else differs between the two groups, and so may be the cause.</summary>
    public IEnumerable<string> Warnings => Hull is null ? [] : ((string?[])
    [
        Imbalance(each => each.SpeedKn) is { } speed
            ? $"Speed differs by {Signed(speed)} with the measure. The effect includes that."
            : null,
        Imbalance(each => each.WaveHeightM) is { } waves
            ? $"Wave height differs by {Signed(waves)} with the measure. The effect includes that: compare like seasons."
            : null,
        Hull.Voyages == 0 ? "There are too few voyages to fit displacement and fouling. The effect includes both." : null,
        .. Hull.Dockings.Zip(Hull.DockingGains, (date, gain) => gain is null
            ? Invariant($"The docking of {date:yyyy-MM-dd} cannot be told from the measure, and was not taken out.")
            : null),
    ]).OfType<string>();

    private List<IReadOnlyList<VoyageSample>> Compared { get; init; } = [];

    /// <exception cref="InputException">No case has enough voyages on both sides, or a case's values do not vary.</exception>
    public static Comparison Of(IReadOnlyList<VoyageSample> voyages, IEnumerable<DateTime> dockings)
    {
        var byIsComparable = voyages.GroupBy(each => each.Case, IReadOnlyList<VoyageSample> (_, same) => [.. same])
            .ToLookup(same => same.CountBy(each => each.HasMeasure).Count(side => side.Value >= MinGroupSize) == 2);
        var compared = byIsComparable[true].ToList();
        if (compared is [])
        {
            throw new InputException($"No route has {MinGroupSize} voyages with the measure and {MinGroupSize} without. In all, "
                + $"{voyages.Count(each => each.HasMeasure)} are with it and {voyages.Count(each => !each.HasMeasure)} without. "
                + "Give longer logs, or --one-case for a ship that seldom repeats a route.");
        }

        var hull = HullFit.Of(voyages, dockings);
        var cases = compared.ConvertAll(same => Case.Of(
            same[0].Case,
            hull.Normalise(same.Where(each => each.HasMeasure), same),
            hull.Normalise(same.Where(each => !each.HasMeasure), same),
            hull.FitError([same])));
        return new(cases, OverAllCases(Effect.Student), OverAllCases(Effect.Welch))
        {
            Hull = hull,
            Compared = compared,
            SkippedCases = [.. byIsComparable[false].Select(same => same[0].Case)],
        };

        Effect OverAllCases(Func<SampleStatistics, SampleStatistics, Effect> test)
        {
            var mean = Effect.WeightedMean([.. cases.Select(each => (test(each.With, each.Without), each.Count))]);
            return Effect.Sum([mean, hull.FitError(compared)]);
        }
    }

    /// <summary>Compares plain values, as one case and with no correction.</summary>
    /// <exception cref="InputException">The values do not vary.</exception>
    public static Comparison Of(SampleStatistics with, SampleStatistics without) =>
        new([Case.Of("all rows", with, without, new(0, 0, 1))], Effect.Student(with, without), Effect.Welch(with, without));

    private static string Signed(double share) => Invariant($"{share:+0.0 %;-0.0 %;0.0 %}");

    private double? Imbalance(Func<VoyageSample, double?> value)
    {
        List<(Effect, int)> parts =
        [
            .. from same in Compared
               where same.All(each => value(each) > 0)
               let sides = same.ToLookup(each => each.HasMeasure, each => value(each)!.Value)
               select (Effect.Student(SampleStatistics.Of(sides[true]), SampleStatistics.Of(sides[false])), same.Count),
        ];
        if (parts.Count == 0)
        {
            return null;
        }

        var gap = Effect.WeightedMean(parts);
        var isReal = Math.Abs(gap.Size) > MinScatter && (gap.StandardError < MinScatter || gap.IsSignificant);
        return isReal ? gap.Size : null;
    }

    internal sealed record Case(string Name, SampleStatistics With, SampleStatistics Without, Effect Effect)
    {
        public int Count => With.Count + Without.Count;

        public static Case Of(string name, SampleStatistics with, SampleStatistics without, Effect fitError) =>
            Effect.Student(with, without) is { StandardError: > MinScatter and < 1e12 } effect
                ? new(name, with, without, Effect.Sum([effect, fitError]))
                : throw new InputException($"In {name}, the values do not vary within their groups, or vary beyond measure, so "
                    + "chance cannot be judged. Give each voyage's own, unrounded value.");
    }
}
