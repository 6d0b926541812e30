using MathNet.Numerics.Distributions;

namespace CiiStream.Core.Evaluation;

/// <summary>
/// A change as a fraction of the baseline, negative for a saving, with its standard error and degrees of freedom.
/// </summary>
internal sealed record Effect(double Size, double StandardError, double DegreesOfFreedom)
{
    public const double Significance = 0.05;

    private const double Power = 0.8;
    private const double SmallestSought = 0.01;

    /// <summary>Two-sided.</summary>
    public double PValue => 2 * StudentT.CDF(0, 1, DegreesOfFreedom, -Math.Abs(Size) / StandardError);

    public bool IsSignificant => PValue < Significance;

    /// <summary>Half the width of the 95 % confidence interval.</summary>
    public double Margin => StudentT.InvCDF(0, 1, DegreesOfFreedom, 1 - (Significance / 2)) * StandardError;

    /// <summary>The size that more voyages should be able to show.</summary>
    public double DetectableSize => Math.Max(Math.Abs(Size), SmallestSought);

    /// <summary>Student's t-test, which assumes that both groups have the same variance.</summary>
    public static Effect Student(SampleStatistics with, SampleStatistics without)
    {
        var freedom = with.Count + without.Count - 2;
        var variance = (Squares(with) + Squares(without)) / freedom * (with.Leverage + without.Leverage);
        return new((with.Mean / without.Mean) - 1, Math.Sqrt(variance) / without.Mean, freedom);

        static double Squares(SampleStatistics group) => (group.Count - 1) * group.Deviation * group.Deviation;
    }

    public static Effect Welch(SampleStatistics with, SampleStatistics without)
    {
        return Sum([Part(with, (with.Mean / without.Mean) - 1), Part(without, 0)]);

        Effect Part(SampleStatistics group, double size) => new(size, group.StandardError / without.Mean, group.Count - 1);
    }

    public static Effect WeightedMean(IReadOnlyList<(Effect Effect, int Weight)> parts)
    {
        double total = parts.Sum(part => part.Weight);
        return Sum([.. parts.Select(part => part.Effect.Times(part.Weight / total))]);
    }

    /// <summary>The sum of independent parts, with Satterthwaite's degrees of freedom.</summary>
    public static Effect Sum(IReadOnlyList<Effect> parts)
    {
        var variance = parts.Sum(part => Math.Pow(part.StandardError, 2));
        var freedom = 1 / parts.Sum(
            part => Math.Pow(part.StandardError * part.StandardError / variance, 2) / part.DegreesOfFreedom);
        return new(parts.Sum(part => part.Size), Math.Sqrt(variance), freedom);
    }

    /// <summary>
    /// How many more voyages, split between the groups as those sailed are, would detect
    /// <see cref="DetectableSize"/> with 80 % power.
    /// </summary>
    public double MoreVoyagesNeeded(int sailed)
    {
        var errors = Normal.InvCDF(0, 1, 1 - (Significance / 2)) + Normal.InvCDF(0, 1, Power);
        var more = Math.Ceiling(sailed * Math.Pow(errors * StandardError / DetectableSize, 2)) - sailed;
        return Math.Max(Margin >= DetectableSize ? 1 : 0, more);
    }

    private Effect Times(double factor) => new(Size * factor, StandardError * factor, DegreesOfFreedom);
}
