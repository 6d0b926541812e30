using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Learning;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Models;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;

namespace CiiStream.App.Commands;

internal sealed class PredictCommand : Command
{
    private readonly Argument<string?> _table = new("TABLE")
    {
        Description = "A table of days (CSV or XLSX).",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _model = new("--model") { Description = "The .onnx file.", Required = true };
    private readonly Option<string?> _features = new("--features")
    {
        Description = "The columns to feed, in the model's order, as A,B. Default: the names in the model.",
    };

    private readonly Option<string[]> _set = new("--set") { Description = "A value of one day, as speed_kn=17. Repeatable." };
    private readonly Option<string?> _fleet = new("--fleet") { Description = "The fleet file that describes the ship." };
    private readonly Option<string?> _ship = new("--ship") { Description = "The ship's id. Default: the model's ship." };
    private readonly Option<int?> _year = Flags.Integer("--year", "Rate every row under this year's limits.", 1900, 2200);
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public PredictCommand(Terminal terminal) : base("predict", "Score a table of days, or one day, with an ONNX model.")
    {
        Add(_table);
        this.AddAll(_model, _features, _set, _fleet, _ship, _year, _format);
        SetAction(args => Run(args, terminal));
    }

    private void Run(ParseResult args, Terminal terminal)
    {
        using var table = Open(args);
        using var model = OnnxModel.Load(args.GetRequiredValue(_model));
        var fleet = args.GetValue(_fleet) is { } path ? FleetFile.Load(path) : null;
        var owner = model.Card.Ship;
        var wanted = args.GetValue(_ship) is { Length: > 0 } id && owner?.IsCalled(id) is not true ? new(id) : owner;
        var names = Features(args, model);
        if (table is TypedRow && names.Where(name => table.Find(name) is null).ToList() is [_, ..] unset)
        {
            throw new InputException($"The model also needs {Vocabulary.Printable(string.Join(", ", unset))}. Add --set.");
        }

        var days = new FeatureTable(table, names, wanted, terminal.Error);
        var predictor = new RowPredictor(table, days, model, fleet, wanted) { Year = args.GetValue(_year) };

        // Rows are buffered until one is usable, so that a table with no usable row prints nothing.
        var writer = RowWriter.For(args.GetValue(_format), terminal.Out);
        var waiting = new List<Field[]>();
        foreach (var features in days.Rows())
        {
            waiting.Add(predictor.Predict(features));
            if (days.Used > 0)
            {
                waiting.ForEach(writer.Write);
                waiting.Clear();
            }
        }

        writer.Complete();
        foreach (var note in model.Remarks.Concat(predictor.Notes))
        {
            terminal.Error.WriteLine(note);
        }
    }

    private TableReader Open(ParseResult args) => (args.GetValue(_table), args.GetValue(_set)) switch
    {
        ({ } path, null or []) => CsvReader.Open(path),
        (null, [_, ..] settings) => TypedRow.Parse(settings),
        _ => throw new InputException("Give either a table of days or one day as --set name=value."),
    };

    private IReadOnlyList<string> Features(ParseResult args, OnnxModel model)
    {
        var named = model.Card.Features;
        var given = args.GetValue(_features) is { } list ? FeatureTable.SplitNames(list) : null;

        // The model's own names in another order must not feed it the wrong columns.
        var isOwnNames = given?.Length == named.Count && !named.Except(given, StringComparer.OrdinalIgnoreCase).Any();
        var features = given is null || isOwnNames ? named : given;
        if (features.Count != model.Width)
        {
            throw new InputException($"{args.GetValue(_model)}: the model takes {model.Width} features"
                + (named.Count > 0 ? $" ({Vocabulary.Printable(string.Join(", ", named))})" : " and does not name them")
                + $". Give --features with {model.Width} columns, in the model's order.");
        }

        return features;
    }
}
