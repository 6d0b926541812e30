using System.Text.Json;
using System.Text.Json.Nodes;
using CiiStream.Analysis.Formats;
using CiiStream.Core.Text;
using CiiStream.Training;
using static System.FormattableString;

namespace CiiStream.App.Output;

/// <summary>Prints what training found: the model that was written, the leaderboard, and reasons for doubt.</summary>
/// <param name="features">All that were offered, in the table's order.</param>
/// <param name="lastRow">Where a running figure ends; else empty.</param>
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
            // A CSV file holds one table.
            var text = format is OutputFormat.Csv ? terminal.Error : terminal.Out;
            RowWriter.WriteOne(format, terminal.Out, summary);
            text.WriteLine();
            PrintBoard(OutputFormat.Table, text);
        }

        if (trained.Card.Warning is { } warning)
        {
            terminal.Error.WriteLine($"Warning: {Vocabulary.Printable(warning)}");
        }

        if (_board.BaselineHolds)
        {
            var guess = _board.Baseline.Name.Replace('_', ' ');
            terminal.Error.WriteLine($"Warning: on the test part, the model does no better than the training part's {guess}.");
        }
    }

    private Field[] Summary(string modelId, int skippedRows)
    {
        var (card, record, winner) = (trained.Card, trained.Card.Training!, _board.Winner);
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
        foreach (var placing in _board.All)
        {
            Field[] row =
            [
                new("algorithm", placing.Name), new("cv_rmse", placing.CvRmse), .. Figures(placing),
                new("settings", Settings(placing)), new("features", Features(placing)),
            ];
            writer.Write(namesFeatures ? row : row[..^1]);
        }

        writer.Complete();
    }

    private FieldValue Features(Placing placing) => FieldValue.List(placing.Columns.Select(i => features[i]));

    private static FieldValue Settings(Placing placing) =>
        FieldValue.List(placing.Settings.Select(setting => Invariant($"{setting.Key}={setting.Value:G10}")));

    private static Field[] Figures(Placing placing) =>
    [
        new("rmse", placing.Test?.Rmse),
        new("mae", placing.Test?.Mae),
        new("r2", placing.Test?.R2),
        new("adjusted_r2", placing.AdjustedR2),
        new("mape_pct", placing.Test?.MapePct),
        new("total_error_pct", placing.Test?.TotalErrorPct),
    ];

    private static JsonNode AsJson(Action<TextWriter> print)
    {
        using var text = new StringWriter();
        print(text);
        return JsonNode.Parse(text.ToString())!;
    }
}
