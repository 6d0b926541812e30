namespace CiiStream.Training;

/// <summary>A ridge regression for each weather class. A class with too few rows uses the regression on all rows.</summary>
internal sealed class SegmentModels : Regressor
{
    // Consecutive hours are correlated, so fewer rows than this may cover only one spell of weather.
    private const int MinRows = 100;

    private readonly Resistance _resistance;
    private readonly WeatherClasses _classes;
    private readonly LinearRegressor _fallback;
    private readonly LinearRegressor[] _ridges;

    public SegmentModels(Sample[] rows, string[] fields, double alpha, ClassLimits limits) : base(Scaler.Identity(fields.Length))
    {
        _resistance = new(fields);
        _classes = new(rows, fields, limits);
        _fallback = _resistance.Fit(rows, alpha);
        var byClass = rows.ToLookup(row => _classes.Of(row.Features));
        _ridges = [.. Enumerable.Range(0, WeatherClasses.Count)
            .Select(i => byClass[i].Count() >= MinRows ? _resistance.Fit(byClass[i], alpha) : _fallback)];
    }

    public override IEnumerable<(string Name, double Value)> Findings =>
        _classes.Limits.Append(("thin_classes", _ridges.Count(ridge => ridge == _fallback)));

    protected override double PredictScaled(double[] scaled) => _ridges[_classes.Of(scaled)].Predict(_resistance.Terms(scaled));

    protected override string AddScaledTo(OnnxGraph graph, string scaled)
    {
        var terms = _resistance.AddTo(graph, scaled);
        return _classes.AddChoiceTo(graph, scaled, Array.ConvertAll(_ridges, ridge => ridge.AddTo(graph, terms)));
    }
}
