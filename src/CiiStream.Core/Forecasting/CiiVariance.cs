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
    private const double PriorNoise = 0.08 * 0.08;

    // Even the steadiest ship may change its trade or speed.
    private const double MinDriftInYear = 0.06 * 0.06;

    // The blocks of a round trip offset each other, so only a part of their noise remains in a longer mean. A ship with few weeks
    // has not yet shown all that it does, which adds to that part.
    private const double LastingShareOfNoise = 0.25;
    private const double UnseenWeeks = 24;

    /// <summary>How many blocks the level was measured on.</summary>
    private double Blocks { get; init; } = 1;

    /// <summary>How long ago, on average, that was.</summary>
    private double AgeInBlocks { get; init; }

    private double LastingNoise { get; init; }

    /// <summary>How fast old weeks lose their weight: the steady gain of a Kalman filter for this drift and noise.</summary>
    public double GainPerWeek =>
        Math.Min(1, Math.Sqrt(((MinDriftInYear / 2) + (Noise / 8)) / BlocksInYear / Noise) / WeeksInBlock);

    /// <summary>The variance that each block adds to the level.</summary>
    private double Drift => (MinDriftInYear + (LastingNoise / 2)) / BlocksInYear;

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
                squares += weight * step * step / 2;
                weights += weight;
                pairs++;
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
                co2 += weeks[i].Co2;
                nm += weeks[i].Nm;
            }

            return (co2, nm);
        }
    }

    public CiiVariance MeasuredOn(DecayedWeeks weeks) => this with
    {
        Blocks = weeks.Count / WeeksInBlock,
        AgeInBlocks = weeks.Age / WeeksInBlock,
        LastingNoise = Noise * (LastingShareOfNoise + (UnseenWeeks / weeks.Weeks.Count)),
    };

    /// <summary>
    /// The standard deviation of the mean over some hours that start after a time, from the level's uncertainty, future noise and
    /// drift.
    /// </summary>
    public double Over(double hours, double afterHours)
    {
        var ahead = Math.Max(1, hours / (7 * 24)) / WeeksInBlock;
        var driftBlocks = (AgeInBlocks / 2) + (afterHours / (7 * 24) / WeeksInBlock) + (ahead / 3);
        return Math.Sqrt((LastingNoise / Blocks) + (LastingNoise / ahead) + (Drift * driftBlocks));
    }

    /// <summary>
    /// The same for planned hours. They are uncertain by the ship's straying from its plan, the noise around its cost curve,
    /// and the least drift, since hull and season change the curve whatever the trade.
    /// </summary>
    public double OverPlanned(double hours, double weeklyCostNoise, double planMiss)
    {
        var weeks = Math.Max(1, hours / (7 * 24));
        var noise = weeklyCostNoise * ((1 / Blocks / WeeksInBlock) + (1 / weeks));
        var drift = MinDriftInYear / BlocksInYear * ((AgeInBlocks / 2) + (weeks / WeeksInBlock / 3));
        return Math.Sqrt((planMiss * planMiss) + noise + drift);
    }
}
