using System.CommandLine;
using System.Text;
using CiiStream.Analysis.Exploring;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.Core;
using CiiStream.Models;
using CiiStream.Training;

namespace CiiStream.App.Commands;

internal sealed class ExploreCommand : Command
{
    private readonly TrainingDataFlags _data = new();
    private readonly TrainingFlags _recipe = new(Algorithm.Best);
    private readonly Option<string?> _model = new("--model") { Description = "An .onnx file to show. Default: a new fit." };
    private readonly Option<string> _out = new("--out") { Description = "The .html file to write.", Required = true };

    public ExploreCommand(Terminal terminal) : base("explore", "Draw the data and its models in one HTML file.")
    {
        _data.AddTo(this);
        this.AddAll([_model, _out, .. _recipe.All]);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), cancel));
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var file = new AtomicFile(args.GetRequiredValue(_out), ".html", "report");
        using var given = args.GetValue(_model) is { } path ? OnnxModel.Load(path) : null;
        var data = _data.Read(args, _recipe.AlgorithmOf(args), terminal, cancel, given?.Card);
        if (given is not null && given.Width != data.Card.Features.Count)
        {
            throw new InputException($"{args.GetValue(_model)} takes {given.Width} features, not {data.Card.Features.Count}. "
                + "Name their columns with --features, in its order.");
        }

        List<string> notes = [];
        var recipe = _recipe.Read(args, [.. data.Card.Features]);
        var split = data.SplitAndClean(recipe.TestFraction, notes.Add);
        terminal.Error.WriteLines(notes);
        var trained = Trainer.Train(split, data.Card, recipe);
        using var fitted = OnnxModel.Load(trained.File, "the new model");
        var shown = given is null ? ShownModel.Fitted(fitted, trained) : ShownModel.Given(given);

        file.Write(Encoding.UTF8.GetBytes(new ExploreReport(data, split, trained, shown).ToHtml(notes)));
        terminal.Out.WriteLine(file.Name);
    }
}
