using System.Security.Cryptography;
using CiiStream.Core;
using CiiStream.Core.Text;
using Microsoft.ML.OnnxRuntime;

namespace CiiStream.Models;

/// <summary>A regressor in an ONNX file: a row of floats in, one number out. Any number of threads may score at once.</summary>
internal sealed class OnnxModel : IDisposable
{
    public const int MaxFeatures = 256;

    private const int MaxFileBytes = 256 << 20;
    private const int ShortHashLength = 8;

    private readonly InferenceSession _session;
    private readonly string _path;

    private OnnxModel(InferenceSession session, string path, byte[] bytes)
    {
        (_session, _path) = (session, path);
        Id = $"{Path.GetFileNameWithoutExtension(path)}@{Convert.ToHexStringLower(SHA256.HashData(bytes))[..ShortHashLength]}";
        Card = ModelCard.From(session.ModelMetadata.CustomMetadataMap);
        Width = Floats(session.InputMetadata) is [-1 or 1, > 0 and <= MaxFeatures and var width]
            && Floats(session.OutputMetadata) is [_] or [_, 1 or -1]
            ? width
            : throw new InputException($"the model must have one float input of shape [rows, 1 to {MaxFeatures} features], "
                + "and one float output with one number a row. Export it that way.");
        if (Card.Features.Count > 0 && Card.Features.Count != Width)
        {
            throw new InputException(
                $"the metadata names {Card.Features.Count} features and the model takes {Width}. Name each once.");
        }
    }

    /// <summary>The file's name and the start of its SHA-256, as <c>name@1a2b3c4d</c>.</summary>
    public string Id { get; }

    public ModelCard Card { get; }

    /// <summary>How many features the model takes.</summary>
    public int Width { get; }

    /// <summary>What a user of the model's numbers should be told.</summary>
    public IEnumerable<string> Remarks =>
        new[] { Card.Note, Card.Warning }.OfType<string>().Select(remark => Vocabulary.Printable($"{Id}: {remark}"));

    /// <summary>Reads the file once and lets go of it, so that the hash is that of the model which runs.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not such a model.</exception>
    public static OnnxModel Load(string path)
    {
        try
        {
            return !File.Exists(path) ? throw new InputException($"{path}: there is no such file. Name an .onnx file.")
                : new FileInfo(path).Length > MaxFileBytes ? throw new InputException(
                    $"{path}: the file is larger than {MaxFileBytes >> 20} MB. Use a smaller model.")
                : Load(File.ReadAllBytes(path), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be read. {error.Message}", error);
        }
    }

    /// <exception cref="InputException">The bytes are not such a model.</exception>
    public static OnnxModel Load(byte[] bytes, string path)
    {
        InferenceSession? session = null;
        try
        {
            session = OnnxGate.Open(bytes);
            return new(session, path, bytes);
        }
        catch (Exception error) when (error is OnnxRuntimeException or InputException)
        {
            session?.Dispose();
            throw error is InputException ? new InputException($"{path}: {error.Message}", error) : CannotRun(path, error);
        }
    }

    /// <summary>Null when a feature is NaN or too large for a float, or when the answer is not a finite number.</summary>
    /// <exception cref="InputException">The model fails when it is run.</exception>
    public double? Predict(ReadOnlySpan<double> features)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(features.Length, Width);
        var row = new float[Width];
        for (var i = 0; i < row.Length; i++)
        {
            // Trees would answer NaN with a plausible number.
            if (!float.IsFinite(row[i] = (float)features[i]))
            {
                return null;
            }
        }

        try
        {
            using var input = OrtValue.CreateTensorValueFromMemory(row, [1, Width]);
            using var options = new RunOptions();
            using var outputs = _session.Run(options, _session.InputNames, [input], _session.OutputNames);
            return outputs[0].GetTensorDataAsSpan<float>() is [var answer]
                ? float.IsFinite(answer) ? answer : null
                : throw new InputException($"{_path}: the model does not give one number a row. Export it with one target.");
        }
        catch (OnnxRuntimeException error)
        {
            throw CannotRun(_path, error);
        }
    }

    public void Dispose() => _session.Dispose();

    private static int[]? Floats(IReadOnlyDictionary<string, NodeMetadata> nodes) =>
        nodes.Values.ToList() is [{ IsTensor: true } only] && only.ElementType == typeof(float) ? only.Dimensions : null;

    private static InputException CannotRun(string path, Exception error) => new(
        $"{path}: this is not an ONNX model that can be run. Copy or export it again. "
            + Vocabulary.Printable(error.Message.Trim()),
        error);
}
