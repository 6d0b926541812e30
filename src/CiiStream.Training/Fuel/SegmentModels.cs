namespace CiiStream.Training;

/// <summary>A ridge regression for each weather class. A class with too few rows uses the regression on all rows.</summary>
internal sealed class SegmentModels(
    int width, Resistance resistance, WeatherClasses classes, LinearRegressor fallback, LinearRegressor[] ridges)
    : Regressor(Scaler.Identity(width))
{
    // Consecutive hours are correlated, so fewer rows than this may cover only one spell of weather.
    private const int MinRows = 100;

    public override IEnumerable<(string Name, double Value)> LearnedSettings =>
        classes.Limits.Append(("thin_classes", ridges.Count(ridge => ridge == fallback)));

    public static SegmentModels Fit(Sample[] rows, string[] fields, double alpha, ClassLimits limits)
    {
        var resistance = new Resistance(fields);
        var classes = new WeatherClasses(rows, fields, limits);
        var fallback = resistance.Fit(rows, alpha);
        var byClass = rows.ToLookup(row => classes.Of(row.Features));
        var ridges = Enumerable.Range(0, WeatherClasses.Count)
            .Select(i => byClass[i].Count() >= MinRows ? resistance.Fit(byClass[i], alpha) : fallback);
        return new(fields.Length, resistance, classes, fallback, [.. ridges]);
    }

    protected override double PredictScaled(double[] scaled) => ridges[classes.Of(scaled)].Predict(resistance.Terms(scaled));

    protected override string AddScaledTo(OnnxGraph graph, string scaled)
    {
        var terms = resistance.AddTo(graph, scaled);
        return classes.AddChoiceTo(graph, scaled, Array.ConvertAll(ridges, ridge => ridge.AddTo(graph, terms)));
    }
}
