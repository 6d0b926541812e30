using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Learning;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.Core;
using CiiStream.Models;
using CiiStream.Training;

namespace CiiStream.App.Commands;

internal sealed class TrainCommand : Command
{
    private readonly TrainingDataFlags _data = new();
    private readonly TrainingFlags _recipe = new();
    private readonly Option<string> _out = new("--out") { Description = "The .onnx file to write.", Required = true };
    private readonly Option<string?> _note = new("--note") { Description = "A text to show whenever the model is used." };
    private readonly Option<string?> _group = new("--group") { Description = "The sister ships that it also serves." };
    private readonly Option<DateTime?> _testFrom = Flags.Date("--test-from", "Test on the rows from this UTC date on.");
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public TrainCommand(Terminal terminal) : base("train", "Fit a model to a table, logs or a store, as one ONNX file.")
    {
        _data.AddTo(this);
        this.AddAll([.. _recipe.All, _testFrom, _out, _group, _note, _format]);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), cancel));
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var file = new AtomicFile(args.GetRequiredValue(_out), ".onnx", "model");
        if (args.GetValue(_testFrom) is not null && _recipe.HasTestFraction(args))
        {
            throw new InputException("--test-from and --test-fraction both say where the test begins. Give one.");
        }

        var data = _data.Read(args, _recipe.AlgorithmOf(args), terminal, cancel);
        var recipe = _recipe.Read(args, [.. data.Card.Features]);
        var split = data.SplitAndClean(recipe.TestFraction, terminal.Error.WriteLine, args.GetValue(_testFrom));
        var card = data.Card with { Note = args.GetValue(_note), Group = args.GetValue(_group) };
        var trained = Trainer.Train(split, card, recipe);

        using var model = OnnxModel.Load(trained.File, file.Name);
        file.Write(trained.File);
        new TrainingPrinter(trained, [.. data.Card.Features], LastRow.Fields(data, split, trained))
            .Print(args.GetValue(_format), terminal, model.Id, data.Skipped);
    }
}
