namespace CiiStream.Training;

/// <summary>Clusters by Lloyd's method, and keeps the best of several seeded k-means++ starts.</summary>
/// <param name="Labels">For each point, its centre.</param>
internal sealed record KMeans(double[][] Points, double[][] Centres, int[] Labels)
{
    private const int Starts = 10;
    private const int MaxRounds = 100;

    /// <summary>The summed squares of the points' distances from their centres.</summary>
    public double Inertia => Points.Select((point, i) => SquaredDistance(point, Centres[Labels[i]])).Sum();

    /// <summary>Gives fewer than <paramref name="count"/> clusters where there are fewer different points.</summary>
    public static KMeans Fit(double[][] points, int count)
    {
        var random = new Random(0);
        return Enumerable.Range(0, Starts)
            .Select(_ => Converge(points, SeedCentres(points, count, random)))
            .MinBy(fit => fit.Inertia)!;
    }

    /// <summary>From −1 to 1: how much nearer the points are to their own cluster than to the next. Needs two clusters.</summary>
    public double Silhouette()
    {
        var sizes = Labels.CountBy(label => label).ToDictionary();
        return Points.Zip(Labels).Average(each =>
        {
            var (point, own) = each;
            var sums = new double[Centres.Length];
            for (var i = 0; i < Points.Length; i++)
            {
                sums[Labels[i]] += Math.Sqrt(SquaredDistance(point, Points[i]));
            }

            var within = sums[own] / (sizes[own] - 1);
            var next = sizes.Where(size => size.Key != own).Min(size => sums[size.Key] / size.Value);
            return sizes[own] > 1 ? (next - within) / Math.Max(next, within) : 0;
        });
    }

    private static double[][] SeedCentres(double[][] points, int count, Random random)
    {
        List<double[]> centres = [points[random.Next(points.Length)]];
        while (centres.Count < count)
        {
            var gaps = Array.ConvertAll(points, point => centres.Min(centre => SquaredDistance(point, centre)));
            var drawn = WeightedIndex(gaps, random.NextDouble() * gaps.Sum());
            if (drawn < 0)
            {
                break;
            }

            centres.Add(points[drawn]);
        }

        return [.. centres];
    }

    /// <summary>The first index at which the running sum of the weights exceeds the draw; -1 if it never does.</summary>
    private static int WeightedIndex(double[] weights, double draw)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            draw -= weights[i];
            if (draw < 0)
            {
                return i;
            }
        }

        return -1;
    }

    private static KMeans Converge(double[][] points, double[][] centres)
    {
        for (var round = 0; ; round++)
        {
            var labels = Array.ConvertAll(points, point => Nearest(point, centres));
            double[][] moved =
                [.. labels.Zip(points).GroupBy(each => each.First, each => each.Second).OrderBy(each => each.Key).Select(Mean)];
            if (round == MaxRounds || moved.SelectMany(centre => centre).SequenceEqual(centres.SelectMany(centre => centre)))
            {
                return new(points, centres, labels);
            }

            centres = moved;
        }
    }

    private static double[] Mean(IEnumerable<double[]> points) =>
        [.. points.First().Select((_, i) => points.Average(point => point[i]))];

    private static int Nearest(double[] point, double[][] centres)
    {
        var nearest = 0;
        for (var i = 1; i < centres.Length; i++)
        {
            nearest = SquaredDistance(point, centres[i]) < SquaredDistance(point, centres[nearest]) ? i : nearest;
        }

        return nearest;
    }

    private static double SquaredDistance(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }

        return sum;
    }
}
