using System.Collections;
using System.Globalization;
using CiiStream.Core;
using CiiStream.Core.Text;
using Google.Protobuf;
using Onnx;

namespace CiiStream.Models;

/// <summary>
/// A graph may name other files that hold its weights, as PyTorch's do. The runtime is never left to follow such a name:
/// weights from the model's own folder are put inside the graph, and any other name is refused.
/// </summary>
internal static class ExternalData
{
    // The key "location" as protobuf writes it. Most files lack it, and need not be parsed.
    private static ReadOnlySpan<byte> Location => "\blocation"u8;

    /// <exception cref="InputException">The weights are not in <paramref name="folder"/>, or are cut short.</exception>
    public static byte[] Inline(byte[] bytes, string folder)
    {
        if (bytes.AsSpan().IndexOf("location"u8) < 0)
        {
            return bytes;
        }

        var model = Parse(bytes);
        var tensors = Tensors(model).Where(tensor => tensor.ExternalData.Count > 0).ToList();
        long bytesLeft = ModelFile.MaxBytes - bytes.Length;
        foreach (var tensor in tensors)
        {
            tensor.RawData = UnsafeByteOperations.UnsafeWrap(Read(tensor, folder, bytesLeft));
            tensor.DataLocation = TensorProto.Types.DataLocation.Default;
            tensor.ExternalData.Clear();
            bytesLeft -= tensor.RawData.Length;
        }

        // A field that is newer than this parser could hide another reference to a file.
        var graph = model.Clone();
        graph.MetadataProps.Clear();
        if (graph.ToByteArray().AsSpan().IndexOf(Location) >= 0)
        {
            throw new InputException("the model refers to other files in a way that cannot be checked. Export it as one file.");
        }

        return tensors.Count == 0 ? bytes : model.ToByteArray();
    }

    private static ModelProto Parse(byte[] bytes)
    {
        try
        {
            return ModelProto.Parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InputException("this is not an ONNX model, or only part of one. Copy or export it again.", error);
        }
    }

    private static IEnumerable<TensorProto> Tensors(object? part) => part switch
    {
        TensorProto tensor => [tensor],
        IMessage message => message.Descriptor.Fields.InDeclarationOrder()
            .Where(field => field.FieldType is Google.Protobuf.Reflection.FieldType.Message)
            .SelectMany(field => Tensors(field.Accessor.GetValue(message))),
        IList items => items.Cast<object>().SelectMany(Tensors),
        _ => [],
    };

    private static byte[] Read(TensorProto tensor, string folder, long bytesLeft)
    {
        var name = Entry("location") ?? "";
        var file = name.Length > 0 && name.AsSpan().IndexOfAny("/\\:\0") < 0 ? new FileInfo(Path.Combine(folder, name)) : null;
        if (file is not { Exists: true, LinkTarget: null })
        {
            throw new InputException(
                $"the model wants weights from {Vocabulary.Quote(name)}, which is no plain file in its own folder. "
                + "Put that file beside it, or export the model as one file.");
        }

        var offset = Number("offset") ?? 0;
        var length = Number("length") ?? file.Length - offset;
        if (length <= 0 || length > bytesLeft || offset > file.Length - length)
        {
            throw new InputException(
                $"{Vocabulary.Quote(name)} is cut short, or holds over {ModelFile.MaxBytes >> 20} MB. Copy it again.");
        }

        using var stream = file.OpenRead();
        var weights = new byte[length];
        stream.Position = offset;
        stream.ReadExactly(weights);
        return weights;

        string? Entry(string key) => tensor.ExternalData.LastOrDefault(entry => entry.Key == key)?.Value;

        long? Number(string key) =>
            long.TryParse(Entry(key), NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : null;
    }
}
