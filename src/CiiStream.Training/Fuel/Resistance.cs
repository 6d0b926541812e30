using CiiStream.Core;

namespace CiiStream.Training;

/// <summary>
/// The products of features in which fuel is nearly linear. Work is resistance times distance, and resistance grows with the
/// squares of speed, wind and waves, and with the draft.
/// </summary>
internal sealed class Resistance
{
    public const string Distance = "distance_nm";
    public const string Hours = "hours_under_way";
    public const string Speed = "speed_kn";
    public const string Draft = "draft_m";
    public const string Wind = "wind_speed_ms";
    public const string Waves = "wave_height_m";
    public const string WindAngle = "wind_angle_deg";

    private readonly int _width;
    private readonly int[][] _products;

    /// <param name="fields">The field of each feature. A feature that is in no physical term becomes a term by itself.</param>
    /// <exception cref="InputException">None is the speed.</exception>
    public Resistance(string[] fields)
    {
        _ = Require(fields, Speed);

        // Among whole hours under way, the time is constant and the distance is the speed.
        var miles = fields.Contains(Distance) ? Distance : Speed;
        string[] time = fields.Contains(Hours) ? [Hours] : [];
        string[][] physical =
        [
            time, [.. time, Draft], [miles, Speed, Speed], [miles, Speed, Speed, Draft],
            [miles, Wind, Wind], [miles, Waves, Waves],
        ];
        var known = physical.Where(term => term.Length > 0 && term.All(fields.Contains))
            .Select(term => Array.ConvertAll(term, field => Array.IndexOf(fields, field))).ToList();
        var others = Enumerable.Range(0, fields.Length).Except(known.SelectMany(term => term)).Where(i => fields[i] != WindAngle);
        _width = fields.Length;
        _products = [.. known, .. others.Select(i => new[] { i })];
    }

    /// <summary>The fields that an algorithm uses when the user names none; null for a general-purpose algorithm.</summary>
    public static string[]? DefaultFields(Algorithm algorithm) => algorithm switch
    {
        Algorithm.Daily => [Distance, Hours, Speed, Draft, Wind, Waves],
        Algorithm.Segments => [Speed, Draft, Wind, Waves, WindAngle],
        _ => null,
    };

    /// <exception cref="InputException">No feature means this field.</exception>
    public static int Require(string[] fields, string field) => Array.IndexOf(fields, field) is >= 0 and var found
        ? found
        : throw new InputException($"This algorithm needs {field} among its features. Give logs that have it, with --logs, "
            + "or a table with a column of that name; or choose another --algorithm.");

    public double[] Terms(double[] features) =>
        Array.ConvertAll(_products, product => product.Aggregate(1.0, (term, i) => term * features[i]));

    public LinearRegressor Fit(IEnumerable<Sample> rows, double alpha) =>
        LinearRegressor.Fit([.. rows.Select(row => row with { Features = Terms(row.Features) })], alpha);

    /// <summary>Adds the nodes of <see cref="Terms"/>, and gives their tensor's name.</summary>
    public string AddTo(OnnxGraph graph, string features)
    {
        var terms = _products.Select(product => product.Select(i => graph.Column(features, i, _width))
            .Aggregate((left, right) => graph.Node("Mul", [left, right])));
        return graph.Node("Concat", [.. terms], OnnxGraph.Attribute("axis", 1));
    }
}
