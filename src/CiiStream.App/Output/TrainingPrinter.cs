using System.Text.Json;
using System.Text.Json.Nodes;
using CiiStream.Analysis.Formats;
using CiiStream.Core.Text;
using CiiStream.Training;
using static System.FormattableString;

namespace CiiStream.App.Output;

/// <summary>Prints what training found: the model that was written, the leaderboard, and any warnings.</summary>
/// <param name="features">All candidate features, in the table's order.</param>
/// <param name="lastRow">The last values of a cumulative target; empty for any other target.</param>
internal sealed class TrainingPrinter(TrainedModel trained, IReadOnlyList<string> features, Field[] lastRow)
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly Leaderboard _board = trained.Leaderboard;

    public void Print(OutputFormat? format, Terminal terminal, string modelId, int skippedRows)
    {
        var summary = Summary(modelId, skippedRows);
        if (format is OutputFormat.Json)
        {
            var json = AsJson(text => RowWriter.WriteOne(format, text, summary));
            json["leaderboard"] = AsJson(text => PrintBoard(format, text));
            terminal.Out.WriteLine(json.ToJsonString(Indented));
        }
        else
        {
            // A CSV file holds one table, so the leaderboard goes to standard error.
            var text = format is OutputFormat.Csv ? terminal.Error : terminal.Out;
            RowWriter.WriteOne(format, terminal.Out, summary);
            text.WriteLine();
            PrintBoard(OutputFormat.Table, text);
        }

        if (trained.Card.Warning is { } warning)
        {
            terminal.Error.WriteLine($"Warning: {Vocabulary.Printable(warning)}");
        }

        if (_board.IsBaselineAsGood)
        {
            var guess = _board.Baseline.Name.Replace('_', ' ');
            terminal.Error.WriteLine($"Warning: on the test part, the model does no better than the training part's {guess}.");
        }
    }

    private Field[] Summary(string modelId, int skippedRows)
    {
        var card = trained.Card;
        var record = trained.Card.Training!;
        var winner = _board.Winner;
        return
        [
            new("model", modelId),
            new("ship", card.Ship?.Id),
            new("algorithm", winner.Name),
            new("alpha", winner.Settings.TryGetValue("alpha", out var alpha) ? alpha : (double?)null),
            new("train_rows", record.TrainRows),
            new("test_rows", record.TestRows),
            new("skipped_rows", skippedRows),
            .. Figures(winner with { Test = trained.Test }).Select(figure => figure with { Name = $"test_{figure.Name}" }),
            new("baseline_rmse", _board.Baseline.Test?.Rmse),
            new("settings", Settings(winner)),
            new("features", Features(winner)),
            new("components", winner.Components),
            new("best_trim_m", card.BestTrimM),
            .. lastRow,
        ];
    }

    private void PrintBoard(OutputFormat? format, TextWriter text)
    {
        var writer = RowWriter.For(format, text);
        var namesFeatures = format is OutputFormat.Json || _board.Models.DistinctBy(model => model.Columns).Count() > 1;
        foreach (var entry in _board.All)
        {
            Field[] row =
            [
                new("algorithm", entry.Name), new("cv_rmse", entry.CvRmse), .. Figures(entry),
                new("settings", Settings(entry)), new("features", Features(entry)),
            ];
            writer.Write(namesFeatures ? row : row[..^1]);
        }

        writer.Complete();
    }

    private FieldValue Features(Placing entry) => FieldValue.List(entry.Columns.Select(i => features[i]));

    private static FieldValue Settings(Placing entry) =>
        FieldValue.List(entry.Settings.Select(setting => Invariant($"{setting.Key}={setting.Value:G10}")));

    private static Field[] Figures(Placing entry) =>
    [
        new("rmse", entry.Test?.Rmse),
        new("mae", entry.Test?.Mae),
        new("r2", entry.Test?.R2),
        new("adjusted_r2", entry.AdjustedR2),
        new("mape_pct", entry.Test?.MapePct),
        new("total_error_pct", entry.Test?.TotalErrorPct),
    ];

    private static JsonNode AsJson(Action<TextWriter> print)
    {
        using var text = new StringWriter();
        print(text);
        return JsonNode.Parse(text.ToString())!;
    }
}
