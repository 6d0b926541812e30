namespace CiiStream.Training;

/// <summary>A fitted model. Each algorithm predicts from scaled features, both in C# and as ONNX nodes.</summary>
internal abstract class Regressor(Scaler scaler)
{
    public int Width => scaler.Means.Length;

    /// <summary>Values that the fit determined, to be shown with the settings.</summary>
    public virtual IEnumerable<(string Name, double Value)> LearnedSettings => [];

    public double Predict(double[] features) => PredictScaled(scaler.Apply(features));

    /// <summary>Adds the nodes that predict from the tensor <paramref name="features"/>, and returns the output's name.</summary>
    public string AddTo(OnnxGraph graph, string features)
    {
        var centred = graph.Node("Sub", [features, graph.Constant(scaler.Means, Width)]);
        return AddScaledTo(graph, graph.Node("Div", [centred, graph.Constant(scaler.Deviations, Width)]));
    }

    protected abstract double PredictScaled(double[] scaled);

    protected abstract string AddScaledTo(OnnxGraph graph, string scaled);
}
