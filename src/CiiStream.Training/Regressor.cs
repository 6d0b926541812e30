namespace CiiStream.Training;

/// <summary>A fitted model. Each algorithm says how it answers standardised features, in C# and as ONNX nodes.</summary>
internal abstract class Regressor(Scaler scaler)
{
    public Scaler Scaler { get; } = scaler;

    public double Predict(double[] features) => PredictScaled(Scaler.Apply(features));

    /// <summary>Adds the nodes that turn the tensor <paramref name="scaled"/> into <paramref name="prediction"/>.</summary>
    public abstract void AddTo(OnnxGraph graph, string scaled, string prediction);

    protected abstract double PredictScaled(double[] scaled);
}
