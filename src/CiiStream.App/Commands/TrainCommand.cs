using System.CommandLine;
using CiiStream.App.Output;
using CiiStream.Core;
using CiiStream.Models;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;
using CiiStream.Training;

namespace CiiStream.App.Commands;

internal sealed class TrainCommand : Command
{
    private readonly Argument<string> _table = new("TABLE") { Description = "A CSV file with a row for each day, oldest first." };
    private readonly Option<string> _target = new("--target") { Description = "The column to predict.", Required = true };
    private readonly Option<string> _features = new("--features") { Description = "The inputs, as A,B.", Required = true };
    private readonly RecipeFlags _recipe = new();
    private readonly Option<string?> _voyage = new("--voyage") { Description = "The column of voyages, to split by whole ones." };
    private readonly Option<string> _out = new("--out") { Description = "The .onnx file to write.", Required = true };
    private readonly Option<string?> _fleet = new("--fleet") { Description = "The fleet file that describes the model's ship." };
    private readonly Option<string?> _ship = new("--ship") { Description = "The one ship to learn from and to serve." };
    private readonly Option<string?> _note = new("--note") { Description = "A text to show whenever the model is used." };
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public TrainCommand(Terminal terminal) : base("train", "Fit a model to a table and write it as one ONNX file.")
    {
        Add(_table);
        this.AddAll([_target, _features, .. _recipe.All, _voyage, _out, _fleet, _ship, _note, _format]);
        SetAction(args => Run(args, terminal));
    }

    private void Run(ParseResult args, Terminal terminal)
    {
        var path = args.GetRequiredValue(_out);
        if (!path.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase) || Directory.Exists(path))
        {
            throw new InputException($"--out cannot be {path}. Name a file that ends in .onnx.");
        }

        var fleet = args.GetValue(_fleet) is { } fleetPath ? FleetFile.Load(fleetPath) : null;
        var ship = fleet?.Choose(args.GetValue(_ship));
        var owner = ship is not null ? ModelShip.Of(ship) : args.GetValue(_ship) is { Length: > 0 } id ? new ModelShip(id) : null;

        using var csv = CsvReader.Open(args.GetRequiredValue(_table));
        string[] columns = [.. FeatureTable.SplitNames(args.GetRequiredValue(_features)), args.GetRequiredValue(_target)];
        var table = new FeatureTable(csv, columns, owner, terminal.Error);
        var recipe = _recipe.Read(args, table.Names[..^1]);
        int? voyage = args.GetValue(_voyage) is { } column ? csv.Require(column) : null;
        Sample[] rows = [.. table.Rows().OfType<double[]>()
            .Select(row => new Sample(row[..^1], row[^1], voyage is { } at && csv[at] is { IsEmpty: false } cell ? cell.ToString() : null))];
        var trained = Trainer.Train(rows, new ModelCard
        {
            Features = table.Names[..^1],
            Target = table.Names[^1],
            Meanings = (from name in table.Names
                        let field = ship is null ? null : fleet!.MeaningOf(ship, name)
                        where field is not null
                        select (name, field)).ToDictionary(),
            Ship = owner,
            Note = args.GetValue(_note),
        }, recipe);

        using var model = OnnxModel.Load(trained.File, path);
        WriteWhole(path, trained.File);
        new TrainingPrinter(trained, table.Names[..^1]).Print(args.GetValue(_format), terminal, model.Id, table.Skipped);
    }

    // Whoever reads the folder meanwhile finds the old model or the new one, never a part.
    private static void WriteWhole(string path, byte[] bytes)
    {
        var draft = $"{path}.{Path.GetRandomFileName()}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (var stream = File.Create(draft))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new IOException($"{path}: the model cannot be written. {error.Message}", error);
        }
    }
}
