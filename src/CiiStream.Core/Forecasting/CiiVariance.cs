namespace CiiStream.Core.Forecasting;

/// <summary>
/// Models a ship's CII over blocks of four weeks as a random walk (the level) plus independent noise.
/// Variances are of the logarithm.
/// </summary>
/// <param name="Noise">The variance of a block around the level.</param>
internal sealed record CiiVariance(double Noise)
{
    private const int WeeksInBlock = 4;
    private const double BlocksInYear = 13;

    // The prior for a ship's noise. It has the weight of one block.
    private const double PriorNoise = 0.15 * 0.15;

    // Even the steadiest ship may change its trade or speed.
    private const double MinDriftInYear = 0.05 * 0.05;

    /// <summary>How many blocks the level was measured on.</summary>
    private double Blocks { get; init; } = 1;

    /// <summary>How long ago, on average, that was.</summary>
    private double AgeInBlocks { get; init; }

    /// <summary>How fast old weeks lose their weight: the steady gain of a Kalman filter for this drift and noise.</summary>
    public double GainPerWeek => Math.Min(1, Math.Sqrt(Drift / Noise) / WeeksInBlock);

    /// <summary>The variance that each block adds to the level.</summary>
    private double Drift => (MinDriftInYear + (Noise / 2)) / BlocksInYear;

    /// <summary>
    /// Estimates the noise from differences between neighbouring blocks, which a change of level hardly affects.
    /// </summary>
    public static CiiVariance Of(List<Week> weeks)
    {
        var squares = 0.0;
        var weights = 0.0;
        var pairs = 0;
        for (var i = 0; i + (2 * WeeksInBlock) <= weeks.Count; i++)
        {
            if (Block(i) is ( > 0, > 0) before && Block(i + WeeksInBlock) is ( > 0, > 0) after)
            {
                var step = Math.Log(after.Co2 / after.Nm / (before.Co2 / before.Nm));
                var weight = before.Nm * after.Nm / (before.Nm + after.Nm);
                squares = squares + (weight * step * step / 2);
                weights = weights + weight;
                pairs = pairs + 1;
            }
        }

        var seen = (double)pairs / WeeksInBlock;
        return new((PriorNoise + (pairs > 0 ? seen * squares / weights : 0)) / (1 + seen));

        (double Co2, double Nm) Block(int first)
        {
            var co2 = 0.0;
            var nm = 0.0;
            for (var i = first; i < first + WeeksInBlock; i++)
            {
                co2 = co2 + weeks[i].Co2;
                nm = nm + weeks[i].Nm;
            }

            return (co2, nm);
        }
    }

    public CiiVariance MeasuredOn(DecayedWeeks weeks) =>
        this with { Blocks = weeks.Count / WeeksInBlock, AgeInBlocks = weeks.Age / WeeksInBlock };

    /// <summary>
    /// The standard deviation of the mean over the hours ahead, from the level's uncertainty, future noise and drift.
    /// </summary>
    public double Over(double hours)
    {
        var ahead = Math.Max(1, hours / (7 * 24)) / WeeksInBlock;
        return Math.Sqrt((Noise / Blocks) + (Noise / ahead) + (Drift * ((AgeInBlocks / 2) + (ahead / 3))));
    }
}
