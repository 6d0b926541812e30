namespace CiiStream.Training;

/// <summary>One ridge regression on the terms of <see cref="Resistance"/>.</summary>
internal sealed class DailyModel(int width, Resistance resistance, LinearRegressor ridge) : Regressor(Scaler.Identity(width))
{
    public static DailyModel Fit(Sample[] rows, string[] fields, double alpha)
    {
        var resistance = new Resistance(fields);
        return new(fields.Length, resistance, resistance.Fit(rows, alpha));
    }

    protected override double PredictScaled(double[] scaled) => ridge.Predict(resistance.Terms(scaled));

    protected override string AddScaledTo(OnnxGraph graph, string scaled) => ridge.AddTo(graph, resistance.AddTo(graph, scaled));
}
