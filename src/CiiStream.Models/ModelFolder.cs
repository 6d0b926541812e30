using System.Runtime.CompilerServices;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Models;

/// <summary>
/// Scores days with the ONNX files of a folder, and in shadow with those of its subfolder <c>shadow</c>. For each target, the
/// ship's own model beats its group's, and that a general one; then the last file name wins. Threads may score at once.
/// </summary>
public sealed class ModelFolder : IDayScorer, IDisposable
{
    private const string ShadowFolder = "shadow";

    private readonly List<(OnnxModel Model, bool IsShadow)> _models = [];
    private readonly ConditionalWeakTable<Ship, ShipModels> _byShip = [];
    private readonly Func<Ship, string, string?>? _columnMeaning;

    private ModelFolder(Func<Ship, string, string?>? columnMeaning) => _columnMeaning = columnMeaning;

    /// <summary>The models' notes and warnings, each a line for whoever reads their numbers.</summary>
    public IEnumerable<string> Remarks => _models.SelectMany(each => each.Model.Remarks);

    /// <summary>Loads every model in the folder, and runs each once to check it. The caller disposes the result.</summary>
    /// <param name="folder">Holds the <c>.onnx</c> files. Hidden files and other subfolders are passed over.</param>
    /// <param name="columnMeaning">The window field that a column of a ship's log feeds, in the same unit; else null.</param>
    /// <exception cref="InputException">The folder holds no model, or one that cannot be used.</exception>
    public static ModelFolder Open(string folder, Func<Ship, string, string?>? columnMeaning = null)
    {
        var opened = new ModelFolder(columnMeaning);
        try
        {
            foreach (var name in Names(folder))
            {
                opened._models.Add((OnnxModel.Load(Path.Combine(folder, name)), IsShadow(name)));
                opened._models[^1].Model.CheckForDays();
            }

            return opened._models.Count > 0
                ? opened
                : throw new InputException($"{folder}: the folder holds no .onnx file. Make one with: ciistream train");
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public DayScore? Score(Window day, Action<Notice> notify) =>
        _byShip.GetValue(day.Ship, ship => new(Choose(ship, isShadow: false), Choose(ship, isShadow: true))).Score(day, notify);

    /// <summary>Frees the models' native memory. No day may be scored during or after this call.</summary>
    public void Dispose() => _models.ForEach(each => each.Model.Dispose());

    /// <summary>The models' paths within the folder, in order.</summary>
    /// <exception cref="InputException">There is no such folder.</exception>
    internal static List<string> Names(string folder)
    {
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        return Directory.Exists(folder)
            ? [.. In(""), .. In($"{ShadowFolder}/")]
            : throw new InputException($"{folder}: there is no such folder. Name the folder that holds the .onnx files.");

        IEnumerable<string> In(string part) => Directory.Exists(Path.Combine(folder, part))
            ? Directory.GetFiles(Path.Combine(folder, part), "*.onnx", anyCase).Select(path => part + Path.GetFileName(path))
                .Order(StringComparer.Ordinal)
            : [];
    }

    internal static bool IsShadow(string name) => name.StartsWith($"{ShadowFolder}/", StringComparison.Ordinal);

    private DayModel[] Choose(Ship ship, bool isShadow) =>
        ShipModels.Choose(_models.Where(each => each.IsShadow == isShadow).Select(each => each.Model), ship, _columnMeaning);
}
