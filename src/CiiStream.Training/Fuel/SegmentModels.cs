namespace CiiStream.Training;

/// <summary>A ridge for each weather class. A class with too few rows takes the ridge of all rows.</summary>
internal sealed class SegmentModels : Regressor
{
    // Hours that follow each other are alike, so fewer are hardly more than one spell of weather.
    private const int FewestRows = 100;

    private readonly Resistance _resistance;
    private readonly WeatherClasses _classes;
    private readonly LinearRegressor _fallback;
    private readonly LinearRegressor[] _ridges;

    public SegmentModels(Sample[] rows, string[] fields, double alpha, ClassLimits limits) : base(Scaler.Identity(fields.Length))
    {
        (_resistance, _classes) = (new(fields), new(rows, fields, limits));
        _fallback = _resistance.Fit(rows, alpha);
        var byClass = rows.ToLookup(row => _classes.Of(row.Features));
        _ridges = [.. Enumerable.Range(0, WeatherClasses.Count)
            .Select(i => byClass[i].Count() >= FewestRows ? _resistance.Fit(byClass[i], alpha) : _fallback)];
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
