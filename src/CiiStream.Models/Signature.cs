using CiiStream.Core;
using CiiStream.Core.Text;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace CiiStream.Models;

/// <summary>How a row of features goes into a graph, and where its answer comes out.</summary>
internal sealed class Signature
{
    // What skl2onnx, onnxmltools, ML.NET and we call the answer, for graphs that have more outputs.
    private static readonly string[] UsualOutputs = ["prediction", "variable", "Score", "Score.output"];

    private readonly Port[] _inputs;

    /// <exception cref="InputException">The graph is not a regressor of a row of numbers, or does not fit its card.</exception>
    public Signature(InferenceSession session, ModelCard card)
    {
        var inputs = session.InputNames.Select(name => PortOf(name, session.InputMetadata[name])).ToList();
        var named = card.Features;
        if (inputs is [{ Width: not 1 } matrix])
        {
            Width = matrix.Width > 0 ? matrix.Width : named.Count;
            _inputs = [matrix with { Width = Width }];
            Features = named;
        }
        else
        {
            // Inputs that bear the features' names are fed by name, whatever their order.
            var isByName = named.Count == inputs.Count && inputs.TrueForAll(input => named.Contains(input.Name));
            _inputs = [.. inputs.OrderBy(input => isByName ? named.Index().First(each => each.Item == input.Name).Index : 0)
                .Select(AsScalar)];
            Width = inputs.Count;
            Features = named.Count > 0 || inputs.Count == 1 ? named : session.InputNames;
        }

        if (named.Count > 0 && named.Count != Width)
        {
            throw new InputException($"the metadata names {named.Count} features and the model takes {Width}. Name each once.");
        }

        if (Width is < 1 or > OnnxModel.MaxFeatures)
        {
            throw new InputException(
                $"the model must take 1 to {OnnxModel.MaxFeatures} features. Export it with a fixed number, or name them.");
        }

        Output = FindOutput(session, card.Output);
    }

    public int Width { get; }

    /// <summary>As the card names them, else as the inputs do; empty if neither does.</summary>
    public IReadOnlyList<string> Features { get; }

    public string Output { get; }

    public override string ToString() => _inputs is [var one]
        ? $"one {(one.IsDouble ? "double" : "float")} input of {Width} features"
        : $"{Width} inputs, one for each feature";

    /// <summary>Every number of the output.</summary>
    /// <exception cref="OnnxRuntimeException">The graph fails, or is stopped.</exception>
    public double[] Run(InferenceSession session, ReadOnlySpan<double> row, CancellationToken stop)
    {
        List<OrtValue> values = [];
        try
        {
            foreach (var input in _inputs)
            {
                var cells = row.Slice(values.Count, input.Width).ToArray();
                long[] shape = [.. new long[] { 1, input.Width }[(2 - input.Rank)..]];
                values.Add(input.IsDouble
                    ? OrtValue.CreateTensorValueFromMemory(cells, shape)
                    : OrtValue.CreateTensorValueFromMemory(Array.ConvertAll(cells, cell => (float)cell), shape));
            }

            using var options = new RunOptions();
            using var stopping = stop.Register(() => options.Terminate = true);
            using var outputs = session.Run(options, Array.ConvertAll(_inputs, input => input.Name), values, [Output]);
            return session.OutputMetadata[Output].ElementType == typeof(double)
                ? outputs[0].GetTensorDataAsSpan<double>().ToArray()
                : Array.ConvertAll(outputs[0].GetTensorDataAsSpan<float>().ToArray(), number => (double)number);
        }
        finally
        {
            values.ForEach(value => value.Dispose());
        }
    }

    private static bool IsNumbers(NodeMetadata node) =>
        node.OnnxValueType is OnnxValueType.ONNX_TYPE_TENSOR
        && node.ElementDataType is TensorElementType.Float
            or TensorElementType.Double;

    private static string FindOutput(InferenceSession session, string? wanted)
    {
        var outputs = session.OutputNames.Where(name => IsNumbers(session.OutputMetadata[name])).ToList();
        var output = wanted is null
            ? outputs.Find(UsualOutputs.Contains) ?? outputs.FirstOrDefault()
            : outputs.Find(name => name == wanted);
        var quoted = wanted is null ? "" : $"{Vocabulary.Quote(wanted)} ";
        return output ?? throw new InputException($"the model has no output {quoted}of floats or doubles. Export a regressor.");
    }

    private static Port AsScalar(Port input) =>
        input.Width is 1 or -1 ? input with { Width = 1 } : throw WrongShape(input.Name, "holds several numbers");

    private static Port PortOf(string name, NodeMetadata node)
    {
        if (!IsNumbers(node))
        {
            throw WrongShape(name, "is neither floats nor doubles");
        }

        var width = node.Dimensions switch
        {
            [] or [-1] => 1,
            [var columns] => columns,
            [-1 or 1, var columns] => columns,
            var other => throw WrongShape(name, $"has the shape [{string.Join(", ", other)}]"),
        };
        return new(name, node.ElementType == typeof(double), node.Dimensions.Length, width);
    }

    private static InputException WrongShape(string input, string fault) => new($"the input {Vocabulary.Quote(input)} {fault}. "
        + "Export the model with one input of shape [rows, features], or one of shape [rows, 1] for each feature.");

    /// <summary>A width of -1 is any.</summary>
    private sealed record Port(string Name, bool IsDouble, int Rank, int Width);
}
