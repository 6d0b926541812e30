using CiiStream.Core;
using CiiStream.Core.Text;
using Microsoft.ML.OnnxRuntime;

namespace CiiStream.Models;

/// <summary>An ONNX regressor that predicts from one row of numbers. Any number of threads may score at once.</summary>
internal sealed class OnnxModel : IDisposable
{
    public const int MaxFeatures = 256;

    private readonly InferenceSession _session;
    private readonly string _path;

    private OnnxModel(InferenceSession session, ModelFile file)
    {
        _session = session;
        _path = file.Path;
        Id = file.Id;
        var card = ModelCard.From(Sidecar.Merge(session.ModelMetadata.CustomMetadataMap, file.Sidecar));
        Signature = new(session, card);
        Card = card with { Features = Signature.Features };
    }

    /// <inheritdoc cref="ModelFile.Id"/>
    public string Id { get; }

    public ModelCard Card { get; }

    public Signature Signature { get; }

    /// <summary>How many features the model takes.</summary>
    public int Width => Signature.Width;

    /// <summary>What a user of the model's numbers should be told.</summary>
    public IEnumerable<string> Remarks =>
        new[] { Card.Note, Card.Warning }.OfType<string>().Select(remark => Vocabulary.Printable($"{Id}: {remark}"));

    /// <exception cref="InputException">The file cannot be read, or is not such a model.</exception>
    public static OnnxModel Load(string path) => Load(ModelFile.Read(path));

    /// <exception cref="InputException">The bytes are not such a model.</exception>
    public static OnnxModel Load(byte[] bytes, string path) => Load(new ModelFile(path, bytes));

    /// <exception cref="InputException">The file is not such a model.</exception>
    public static OnnxModel Load(ModelFile file)
    {
        InferenceSession? session = null;
        try
        {
            session = OnnxSessions.Open(file.Bytes);
            return new(session, file);
        }
        catch (Exception error) when (error is OnnxRuntimeException or InputException)
        {
            session?.Dispose();
            throw error is InputException
                ? new InputException($"{file.Path}: {error.Message}", error)
                : CannotRun(file.Path, error);
        }
    }

    /// <summary>Null when a feature is NaN or too large for a float, or when the answer is not a finite number.</summary>
    /// <exception cref="InputException">The model fails when it is run, or has several targets.</exception>
    public double? Predict(ReadOnlySpan<double> features) => PredictAll(features) switch
    {
        null => null,
        [var answer] => double.IsFinite(answer) ? answer : null,
        var answers =>
            throw new InputException($"{_path}: the model gives {answers.Length} numbers a row. Export it with one target."),
    };

    /// <summary>A number for each target; null when a feature is NaN or too large for a float.</summary>
    /// <exception cref="InputException">The model fails when it is run, or is stopped.</exception>
    public double[]? PredictAll(ReadOnlySpan<double> features, CancellationToken stop = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(features.Length, Width);
        foreach (var feature in features)
        {
            // A tree model would return a plausible number for NaN.
            if (!float.IsFinite((float)feature))
            {
                return null;
            }
        }

        try
        {
            return Signature.Run(_session, features, stop);
        }
        catch (OnnxRuntimeException error)
        {
            throw stop.IsCancellationRequested
                ? new InputException($"{_path}: the model takes too long to answer. Export a smaller one, without loops.", error)
                : CannotRun(_path, error);
        }
    }

    /// <summary>Runs it once, on the middle of its ranges, to see that it can score days.</summary>
    /// <exception cref="InputException">It cannot.</exception>
    public void CheckForDays()
    {
        if (Card is { Features.Count: 0 } or { Target: null })
        {
            throw new InputException($"{_path}: the model does not name its features and its target. Put them in "
                + $"{Path.GetFileNameWithoutExtension(_path)}.json beside it, "
                + "as {\"features\": [\"speed_kn\"], \"target\": \"fuel_t\"}.");
        }

        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(10));
        double[] row =
            [.. Card.Features.Select(name => Card.Ranges.GetValueOrDefault(name) is { } range ? (range.Min + range.Max) / 2 : 0)];
        if (PredictAll(row, timeout.Token) is { Length: not 1 and var count })
        {
            throw new InputException($"{_path}: the model gives {count} numbers a row. Export it with one target.");
        }
    }

    public void Dispose() => OnnxSessions.Close(_session);

    private static InputException CannotRun(string path, Exception error)
    {
        var isTooNew = error.Message.Contains("IR version", StringComparison.Ordinal)
            || error.Message.Contains("opset", StringComparison.OrdinalIgnoreCase)
            && error.Message.Contains("support", StringComparison.Ordinal);
        var cause = isTooNew
            ? "the model is too new for this release. Export it with opset 17, and 3 for ai.onnx.ml."
            : "this is not an ONNX model that can be run. Copy or export it again.";
        return new($"{path}: {cause} {Vocabulary.Printable(error.Message.Trim())}", error);
    }
}
