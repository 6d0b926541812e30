namespace CiiStream.Simulation;

/// <summary>
/// Random numbers that are looked up by index instead of drawn in sequence. Changing one setting of a scenario therefore leaves
/// the weather and everything else unchanged.
/// </summary>
internal readonly record struct IndexedRandom(ulong Key)
{
    /// <summary>An independent series.</summary>
    public IndexedRandom For(string purpose) => new(purpose.Aggregate(Key, (key, letter) => Mix(key, letter)));

    /// <summary>From 0, included, to 1, excluded.</summary>
    public double Uniform(long index = 0) => (Mix(Key, index) >> 11) / (double)(1UL << 53);

    public double Between(double low, double high, long index = 0) => low + ((high - low) * Uniform(index));

    /// <summary>Bell-shaped, with a mean of 0 and a standard deviation of 1, and never beyond ±3.</summary>
    public double Normal(long index)
    {
        var bits = Mix(Key, index);
        return (((bits & 0xFFFFF) + ((bits >> 20) & 0xFFFFF) + ((bits >> 40) & 0xFFFFF)) / (double)0x80000) - 3;
    }

    /// <summary>A smooth curve through bell-shaped values that lie <paramref name="period"/> apart.</summary>
    public double SmoothNoise(long index, int period)
    {
        var (knot, rest) = Math.DivRem(index, period);
        var part = (double)rest / period;
        return double.Lerp(Normal(knot), Normal(knot + 1), part * part * (3 - (2 * part)));
    }

    // The finaliser of SplitMix64.
    private static ulong Mix(ulong key, long index)
    {
        var bits = key + ((ulong)(index + 1) * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
