using CiiStream.Core.Imo;

namespace CiiStream.Core.Forecasting;

/// <summary>
/// A ship's projected CII at the end of the year, in grams of CO2 per capacity-mile. <paramref name="Low"/> and
/// <paramref name="High"/> bound its 90 % range.
/// </summary>
public sealed record Projection(double Cii, double Low, double High)
{
    /// <summary>
    /// The rating of <see cref="Cii"/>. Null in a year without a rule, as are all values derived from the limits.
    /// </summary>
    public Rating? Rating { get; init; }

    /// <summary>The chances, 0 to 1, of A to E in that order; empty in a year without a rule.</summary>
    public IReadOnlyList<double> Chances { get; init; } = [];

    /// <summary>
    /// The CO2 that the ship may still emit, over the miles that it is expected to sail, and earn its target. May be negative.
    /// </summary>
    public double? Co2BudgetTonnes { get; init; }

    /// <summary>
    /// The CII that the rest of the year must average for the target; null too if no miles or no budget are left.
    /// </summary>
    public double? RestOfYearCii { get; init; }

    /// <summary>By what share it has risen in four weeks; null until the year has a projection that old.</summary>
    public double? Drift { get; init; }

    /// <summary>Whether the ship's fuel model contributed to the projection.</summary>
    public bool UsesModel { get; init; }

    /// <summary>The probability, 0 to 1, of this rating or a worse one; null in a year without a rule.</summary>
    public double? ChanceOfNoBetterThan(Rating rating) => Chances.Count > 0 ? Chances.Skip((int)rating).Sum() : null;
}
