namespace CiiStream.Training;

/// <summary>Where the limits between calm, moderate and rough come from.</summary>
internal enum ClassLimits
{
    Published,
    Kmeans,
}

/// <summary>Calm, moderate or rough, each with the wind following, abeam or ahead: nine classes, in this order.</summary>
internal sealed class WeatherClasses
{
    public const int Count = Severities * Directions;

    private const int Severities = 3;
    private const int Directions = 3;
    private const double FollowingDeg = 30;
    private const double HeadDeg = 150;

    // Ren, Wang, Liu and Han, Math. Probl. Eng. 2022, 4773395.
    private static readonly Scale[] Published = [new(Resistance.Wind, 5, 11), new(Resistance.Waves, 1, 2.5f)];

    private readonly string[] _fields;
    private readonly int _angle;
    private readonly (int Column, Scale Scale)[] _scales;

    /// <summary>Without a wave height among the <paramref name="fields"/>, the wind alone decides.</summary>
    public WeatherClasses(Sample[] rows, string[] fields, ClassLimits limits)
    {
        _ = Resistance.Require(fields, Resistance.Wind);
        _fields = fields;
        _angle = Resistance.Require(fields, Resistance.WindAngle);
        _scales =
        [
            .. from scale in Published
               let column = Array.IndexOf(fields, scale.Field)
               where column >= 0
               select (column, limits is ClassLimits.Kmeans ? Learn(scale, rows.Select(row => row.Features[column])) : scale),
        ];
    }

    public IEnumerable<(string Name, double Value)> Limits => _scales.Select(each => each.Scale).SelectMany(scale => new[]
    {
        ($"calm_{scale.Field}", Math.Round(scale.CalmBelow, 2)), ($"rough_{scale.Field}", Math.Round(scale.RoughAbove, 2)),
    });

    // In floats, which is how the exported graph will see them.
    public int Of(double[] features)
    {
        var severity = _scales.Max(each => each.Scale.Severity((float)features[each.Column]));
        var fromAstern = Math.Abs(Math.Abs((float)features[_angle]) - 180);
        var direction = fromAstern switch
        {
            < (float)FollowingDeg => 0,
            > (float)HeadDeg => 2,
            _ => 1,
        };
        return (Directions * severity) + direction;
    }

    /// <summary>Adds the nodes that pick for each row one of the <paramref name="answers"/>, which are in class order.</summary>
    public string AddChoiceTo(OnnxGraph graph, string features, string[] answers)
    {
        var fromAstern = graph.Node("Abs", [graph.Node("Sub", [graph.Node("Abs", [Column(_angle)]), Number(180)])]);
        var following = Compare(fromAstern, "Less", FollowingDeg);
        var head = Compare(fromAstern, "Greater", HeadDeg);
        var calm = _scales.Select(each => Compare(Column(each.Column), "Less", each.Scale.CalmBelow))
            .Aggregate((left, right) => graph.Node("And", [left, right]));
        var rough = _scales.Select(each => Compare(Column(each.Column), "Greater", each.Scale.RoughAbove))
            .Aggregate((left, right) => graph.Node("Or", [left, right]));
        return Pick(calm, rough, [.. answers.Chunk(Directions).Select(three => Pick(following, head, three))]);

        string Column(int i) => graph.Column(features, i, _fields.Length);

        string Number(double value) => graph.Constant([value], 1);

        string Compare(string tensor, string operation, double limit) => graph.Node(operation, [tensor, Number(limit)]);

        string Pick(string isFirst, string isLast, string[] three) =>
            graph.Node("Where", [isFirst, three[0], graph.Node("Where", [isLast, three[2], three[1]])]);
    }

    // Midway between three centres. Weather that has fewer than three values keeps the published limits.
    private static Scale Learn(Scale published, IEnumerable<double> values) =>
        KMeans.Fit([.. values.Select(value => new[] { value })], Severities).Centres.Select(centre => centre[0]).Order().ToList()
            is [var calm, var moderate, var rough]
            ? new(published.Field, (float)Math.Round((calm + moderate) / 2, 2), (float)Math.Round((moderate + rough) / 2, 2))
            : published;

    private sealed record Scale(string Field, float CalmBelow, float RoughAbove)
    {
        public int Severity(float value) => value < CalmBelow ? 0 : value > RoughAbove ? 2 : 1;
    }
}
