using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>The highest speed that earns a rating.</summary>
/// <param name="Kn">Rounded down to a hundredth. Print it with <see cref="ToString"/>, which never rounds it up.</param>
/// <param name="IsFastestSailed">The ship's fastest day earns the rating, so this is that day's speed and no limit.</param>
internal sealed record SpeedLimit(double Kn, bool IsFastestSailed)
{
    private const int StepsInKnot = 100;
    private const int StepsInStride = 50;

    /// <summary>Null if no speed from <see cref="Plan.MinSpeedKn"/> up earns the rating.</summary>
    public static SpeedLimit? Find(double fastestKn, Func<double, bool> earns)
    {
        const int Slowest = (int)(Plan.MinSpeedKn * StepsInKnot);
        var fastest = Math.Max(Slowest, (int)(fastestKn * StepsInKnot));

        // Very slow sailing worsens the CII again, so the search comes down in strides before it bisects.
        var (good, bad) = (fastest, fastest);
        while (!earns(Knots(good)))
        {
            if (good == Slowest)
            {
                return null;
            }

            bad = good;
            good = Math.Max(Slowest, good - StepsInStride);
        }

        while (bad - good > 1)
        {
            var middle = (good + bad) / 2;
            (good, bad) = earns(Knots(middle)) ? (middle, bad) : (good, middle);
        }

        return new(Knots(good), IsFastestSailed: good == fastest);

        static double Knots(int steps) => (double)steps / StepsInKnot;
    }

    public override string ToString() => Invariant($"{Kn:0.0#} kn");
}
