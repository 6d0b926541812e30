using System.Runtime.CompilerServices;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Models;

/// <summary>
/// Scores days with the ONNX files of a folder. For each target, a model made for the ship beats a general one, and among
/// equals the last file name wins. Any number of threads may score at once.
/// </summary>
public sealed class ModelFolder : IDayScorer, IDisposable
{
    private readonly List<OnnxModel> _models = [];
    private readonly ConditionalWeakTable<Ship, DayModel[]> _serving = [];
    private readonly Func<Ship, string, string?>? _columnMeaning;

    private ModelFolder(Func<Ship, string, string?>? columnMeaning) => _columnMeaning = columnMeaning;

    /// <summary>The models' notes and warnings, each a line for whoever reads their numbers.</summary>
    public IEnumerable<string> Remarks => _models.SelectMany(model => model.Remarks);

    /// <param name="folder">Holds the <c>.onnx</c> files. Other files, hidden files and subfolders are passed over.</param>
    /// <param name="columnMeaning">The window field that a column of a ship's log feeds, in the same unit; else null.</param>
    /// <exception cref="InputException">The folder holds no model, or one that cannot be used.</exception>
    public static ModelFolder Open(string folder, Func<Ship, string, string?>? columnMeaning = null)
    {
        var opened = new ModelFolder(columnMeaning);
        try
        {
            foreach (var path in ModelFiles(folder))
            {
                opened._models.Add(OnnxModel.Load(path));
                if (opened._models[^1].Card is { Features.Count: 0 } or { Target: null })
                {
                    throw new InputException($"{path}: the model does not name its features and its target. "
                        + "Add the metadata entries ciistream.features and ciistream.target, or take it out of the folder.");
                }
            }

            return opened;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    public DayScore? Score(Window day, Action<Notice> notify)
    {
        DayScore? score = null;
        foreach (var model in _serving.GetValue(day.Ship, Choose))
        {
            if (model.Predict(day, notify) is { } answer)
            {
                score = score is null ? new(null, null, model.Id) : score with { Model = $"{score.Model} {model.Id}" };
                score = model.Target == Meaning.Cii
                    ? score with { PredictedCii = answer }
                    : score with { ExpectedFuelTonnes = answer };
            }
        }

        return score;
    }

    public void Dispose() => _models.ForEach(model => model.Dispose());

    private static IEnumerable<string> ModelFiles(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{folder}: there is no such folder. Name the folder that holds the .onnx files.");
        }

        var files = Directory.GetFiles(folder, "*.onnx", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive });
        return files.Length > 0
            ? files.Order(StringComparer.Ordinal)
            : throw new InputException($"{folder}: the folder holds no .onnx file. Make one with: ciistream train");
    }

    private DayModel[] Choose(Ship ship) =>
    [
        .. _models
            .Where(model => model.Card.Ship?.IsCalled(ship.Id) ?? true)
            .OrderBy(model => model.Card.Ship is not null)
            .Select(model => new DayModel(model, ship, _columnMeaning))
            .GroupBy(model => model.Target, (_, rivals) => rivals.Last())
            .OrderBy(model => model.Target, StringComparer.Ordinal),
    ];
}
