using CiiStream.Models;
using Google.Protobuf;
using Onnx;
using static Onnx.AttributeProto.Types;

namespace CiiStream.Training;

/// <summary>Writes a regressor, its scaler and its card as one ONNX file. It holds no date, path or version of ours.</summary>
internal sealed class OnnxGraph
{
    private const int IrVersion = 8;
    private const int Opset = 17;
    private const int MlOpset = 3;
    private const string MlDomain = "ai.onnx.ml";
    private const int Float = (int)TensorProto.Types.DataType.Float;

    private readonly GraphProto _graph = new() { Name = "regressor" };

    private OnnxGraph()
    {
    }

    public static byte[] Export(Regressor regressor, ModelCard card)
    {
        var graph = new OnnxGraph();
        regressor.AddTo(graph, "features");
        graph._graph.Node[^1].Output[0] = "prediction";
        graph._graph.Input.Add(Rows("features", regressor.Width));
        graph._graph.Output.Add(Rows("prediction", 1));

        return new ModelProto
        {
            IrVersion = IrVersion,
            ProducerName = "CiiStream",
            OpsetImport = { graph._graph.Node.Select(node => node.Domain).Distinct().Select(OpsetOf) },
            Graph = graph._graph,
            MetadataProps = { card.ToMetadata().Select(Entry) },
        }.ToByteArray();
    }

    public static AttributeProto Attribute(string name, string value) =>
        new() { Name = name, Type = AttributeType.String, S = ByteString.CopyFromUtf8(value) };

    public static AttributeProto Attribute(string name, long value) => new() { Name = name, Type = AttributeType.Int, I = value };

    public static AttributeProto Attribute(string name, IEnumerable<ByteString> values) =>
        new() { Name = name, Type = AttributeType.Strings, Strings = { values } };

    public static AttributeProto Attribute(string name, IEnumerable<int> values) =>
        new() { Name = name, Type = AttributeType.Ints, Ints = { values.Select(value => (long)value) } };

    public static AttributeProto Attribute(string name, IEnumerable<double> values) =>
        new() { Name = name, Type = AttributeType.Floats, Floats = { values.Select(value => (float)value) } };

    /// <summary>Adds a standard operator, and gives the name of its output.</summary>
    public string Node(string operation, string[] inputs, params AttributeProto[] attributes) =>
        Add(new() { OpType = operation, Input = { inputs }, Attribute = { attributes } });

    /// <summary>Adds one column of a matrix, as a matrix.</summary>
    public string Column(string input, int column, int width) =>
        Dense(input, [[.. Enumerable.Range(0, width).Select(i => i == column ? 1.0 : 0)]], [0]);

    /// <summary>Adds an operator of classical machine learning, and gives the name of its output.</summary>
    public string MlNode(string operation, string input, params AttributeProto[] attributes) =>
        Add(new() { OpType = operation, Domain = MlDomain, Input = { input }, Attribute = { attributes } });

    /// <summary>Adds the product of <paramref name="input"/> with each row of weights, plus that row's bias.</summary>
    public string Dense(string input, double[][] weights, double[] biases)
    {
        var byInput = weights[0].SelectMany((_, i) => weights.Select(row => row[i]));
        return Node("Gemm", [input, Constant(byInput, weights[0].Length, weights.Length), Constant(biases, biases.Length)]);
    }

    /// <summary>Adds a tensor of floats, and gives its name.</summary>
    public string Constant(IEnumerable<double> values, params long[] shape)
    {
        var name = $"constant{_graph.Initializer.Count}";
        var floats = values.Select(value => (float)value);
        _graph.Initializer.Add(new TensorProto { Name = name, DataType = Float, Dims = { shape }, FloatData = { floats } });
        return name;
    }

    private string Add(NodeProto node)
    {
        node.Name = $"{node.OpType}{_graph.Node.Count}";
        node.Output.Add(node.Name);
        _graph.Node.Add(node);
        return node.Name;
    }

    private static OperatorSetIdProto OpsetOf(string domain) =>
        new() { Domain = domain, Version = domain == MlDomain ? MlOpset : Opset };

    private static StringStringEntryProto Entry((string Key, string Value) pair) => new() { Key = pair.Key, Value = pair.Value };

    private static ValueInfoProto Rows(string name, int width)
    {
        TensorShapeProto.Types.Dimension[] shape = [new() { DimParam = "rows" }, new() { DimValue = width }];
        return new() { Name = name, Type = new() { TensorType = new() { ElemType = Float, Shape = new() { Dim = { shape } } } } };
    }
}
