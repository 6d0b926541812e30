namespace CiiStream.Training.Cleaning;

/// <summary>Removes spikes from a series.</summary>
internal static class MedianFilter
{
    /// <summary>
    /// Each value as the median of an odd number of values centred on it. Towards the ends the window narrows and stays
    /// centred, so that a trend is left as it is.
    /// </summary>
    public static double[] Apply(double[] run, int width) =>
    [
        .. run.Select((_, i) =>
        {
            var reach = Math.Min(width / 2, Math.Min(i, run.Length - 1 - i));
            return run[(i - reach)..(i + reach + 1)].Order().ElementAt(reach);
        }),
    ];
}
