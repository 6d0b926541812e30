using CiiStream.Models;
using Google.Protobuf;
using Onnx;

namespace CiiStream.Training;

/// <summary>Writes a regressor, its scaler and its card as one ONNX file. It holds no date, path or version of ours.</summary>
internal sealed class OnnxGraph
{
    private const int IrVersion = 8;
    private const int Opset = 17;
    private const int Float = (int)TensorProto.Types.DataType.Float;

    private readonly GraphProto _graph = new() { Name = "regressor" };

    private OnnxGraph()
    {
    }

    public static byte[] Export(Regressor regressor, ModelCard card)
    {
        var (graph, (means, deviations)) = (new OnnxGraph(), regressor.Scaler);
        graph._graph.Input.Add(Rows("features", means.Length));
        graph._graph.Output.Add(Rows("prediction", 1));
        graph.Node("Sub", "centred", "features", graph.Constant("means", means, means.Length));
        graph.Node("Div", "scaled", "centred", graph.Constant("deviations", deviations, deviations.Length));
        regressor.AddTo(graph, "scaled", "prediction");

        return new ModelProto
        {
            IrVersion = IrVersion,
            ProducerName = "CiiStream",
            OpsetImport = { new OperatorSetIdProto { Domain = "", Version = Opset } },
            Graph = graph._graph,
            MetadataProps = { card.ToMetadata().Select(Entry) },
        }.ToByteArray();
    }

    public void Node(string operation, string output, params string[] inputs) =>
        _graph.Node.Add(new NodeProto { Name = output, OpType = operation, Input = { inputs }, Output = { output } });

    /// <summary>Adds a tensor of floats, and gives its name back.</summary>
    public string Constant(string name, double[] values, params long[] shape)
    {
        var floats = values.Select(value => (float)value);
        _graph.Initializer.Add(new TensorProto { Name = name, DataType = Float, Dims = { shape }, FloatData = { floats } });
        return name;
    }

    private static StringStringEntryProto Entry((string Key, string Value) pair) => new() { Key = pair.Key, Value = pair.Value };

    private static ValueInfoProto Rows(string name, int width)
    {
        TensorShapeProto.Types.Dimension[] shape = [new() { DimParam = "rows" }, new() { DimValue = width }];
        return new() { Name = name, Type = new() { TensorType = new() { ElemType = Float, Shape = new() { Dim = { shape } } } } };
    }
}
