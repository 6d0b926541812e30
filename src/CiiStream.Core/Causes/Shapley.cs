using System.Numerics;

namespace CiiStream.Core.Causes;

internal static class Shapley
{
    /// <summary>
    /// What each factor adds to a value when it changes, as the mean over every order in which the factors could change. The
    /// results add up to the whole change.
    /// </summary>
    /// <param name="factors">How many there are.</param>
    /// <param name="valueOf">The value when the factors whose bits are set have changed.</param>
    public static double[] Values(int factors, Func<int, double> valueOf)
    {
        var values = Enumerable.Range(0, 1 << factors).Select(valueOf).ToArray();

        // Of all orders, the share in which a given set of k factors comes first, and a given other factor next.
        var weights = new double[factors];
        weights[0] = 1.0 / factors;
        for (var k = 1; k < factors; k++)
        {
            weights[k] = weights[k - 1] * k / (factors - k);
        }

        var parts = new double[factors];
        for (var changed = 0; changed < values.Length - 1; changed++)
        {
            var weight = weights[BitOperations.PopCount((uint)changed)];
            for (var factor = 0; factor < factors; factor++)
            {
                parts[factor] += weight * (values[changed | (1 << factor)] - values[changed]);
            }
        }

        return parts;
    }
}
