using Google.Protobuf;
using Onnx;

namespace CiiStream.Tests.Models;

/// <summary>Small ONNX files as other tools write them, built without the product's exporter.</summary>
internal static class OnnxGraphBuilder
{
    public const int Float = 1;
    public const int Double = 11;

    /// <summary>One matrix of one column, times a weight.</summary>
    public static ModelProto Times(double weight, int type = Float) => Model(
        [Port("x", type, -1, 1)], Port("y", type, -1, 1), [Constant("w", weight, type)], Node("Mul", "y", "x", "w"));

    /// <summary>Tonnes a day as a multiple of the speed.</summary>
    public static ModelProto Fuel(double perKnot) => Times(perKnot).With("features", "[\"speed_kn\"]").With("target", "fuel_t");

    /// <summary>One input for each feature: the first less the second.</summary>
    public static ModelProto Difference(string first, string second) =>
        Model([Port(first, Float, -1, 1), Port(second, Float, -1, 1)], Port("y", Float, -1, 1), [], Node(
            "Sub", "y", first, second));

    public static ModelProto With(this ModelProto model, string key, string value)
    {
        model.MetadataProps.Add(new StringStringEntryProto { Key = $"ciistream.{key}", Value = value });
        return model;
    }

    /// <summary>The same answers from a small file that takes 4 MiB once it is loaded.</summary>
    public static ModelProto Heavy(this ModelProto model)
    {
        model.Graph.Initializer.Add(new TensorProto { Name = "size", DataType = 7, Dims = { 2 }, Int64Data = { 1, 1 << 20 } });
        model.Graph.Node[0].Output[0] = "product";
        model.Graph.Node.Add(
        [
            Node("ConstantOfShape", "zeros", "size"), Node("Mul", "nothing", "x", "zeros"), Node("ReduceMax", "zero", "nothing"),
            Node("Add", "y", "product", "zero"),
        ]);
        return model;
    }

    public static ModelProto WithWeightsIn(this ModelProto model, string location)
    {
        var weights = model.Graph.Initializer[0];
        (weights.RawData, weights.DataLocation) = (ByteString.Empty, TensorProto.Types.DataLocation.External);
        weights.ExternalData.Add(new StringStringEntryProto { Key = "location", Value = location });
        return model;
    }

    public static string SaveAs(this ModelProto model, string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, model.ToByteArray());
        return path;
    }

    public static ValueInfoProto Port(string name, int type, params int[] shape)
    {
        var dimensions = shape.Select(
            size => size < 0 ? new TensorShapeProto.Types.Dimension { DimParam = "n" } : new() { DimValue = size });
        var tensor = new TypeProto.Types.Tensor { ElemType = type, Shape = new() { Dim = { dimensions } } };
        return new() { Name = name, Type = new() { TensorType = tensor } };
    }

    private static ModelProto Model(ValueInfoProto[] inputs, ValueInfoProto output, TensorProto[] constants, NodeProto node) =>
        new()
        {
            IrVersion = 8,
            OpsetImport = { new OperatorSetIdProto { Version = 17 } },
            Graph = new() { Name = "g", Input = { inputs }, Output = { output }, Initializer = { constants }, Node = { node } },
        };

    private static NodeProto Node(string operation, string output, params string[] inputs) =>
        new() { OpType = operation, Input = { inputs }, Output = { output } };

    private static TensorProto Constant(string name, double value, int type) => new()
    {
        Name = name,
        DataType = type,
        Dims = { 1 },
        RawData = ByteString.CopyFrom(type == Double ? BitConverter.GetBytes(value) : BitConverter.GetBytes((float)value)),
    };
}
