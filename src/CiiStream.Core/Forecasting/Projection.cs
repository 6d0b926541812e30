using CiiStream.Core.Imo;

namespace CiiStream.Core.Forecasting;

/// <summary>
/// Where a ship's year will end. The year's CII lies from <paramref name="Low"/> to <paramref name="High"/> nine times in ten.
/// </summary>
public sealed record Projection(double Cii, double Low, double High)
{
    /// <summary>Null in a year without a rule, as is all that follows from the limits.</summary>
    public Rating? Rating { get; init; }

    /// <summary>The chances, 0 to 1, of A to E in that order; empty in a year without a rule.</summary>
    public IReadOnlyList<double> Chances { get; init; } = [];

    /// <summary>
    /// What the ship may yet emit, over the miles that it is expected to sail, and earn its target. May be negative.
    /// </summary>
    public double? Co2BudgetTonnes { get; init; }

    /// <summary>
    /// The CII that the rest of the year must average for the target; null too if no miles or no budget are left.
    /// </summary>
    public double? RestOfYearCii { get; init; }

    /// <summary>By what share it has risen in four weeks; null until the year has a projection that old.</summary>
    public double? Drift { get; init; }

    /// <summary>Whether the ship's fuel model had a part in it.</summary>
    public bool UsesModel { get; init; }

    /// <summary>The chance of this rating or a worse one.</summary>
    public double? ChanceOfNoBetterThan(Rating rating) => Chances.Count > 0 ? Chances.Skip((int)rating).Sum() : null;
}
