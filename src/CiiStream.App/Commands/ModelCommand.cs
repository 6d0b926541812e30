using System.CommandLine;
using System.Text.Json;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Models;
using CiiStream.Service.Scoring;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;
using static System.FormattableString;

namespace CiiStream.App.Commands;

internal sealed class ModelCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "The .onnx file." };
    private readonly Option<string> _fleet = new("--fleet") { Description = "The fleet whose ships it is to score." };
    private readonly Option<string> _models = new("--models") { Description = "A folder, as replay uses it. Default: models." };
    private readonly Option<string> _data = new("--data") { Description = "The store of a service, which may be running." };
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public ModelCommand(Terminal terminal) : base("model", "Explain an ONNX file, or say which models are live.")
    {
        var check = new Command("check", "Say what a file takes and gives, and whether it can score days.");
        var list = new Command("list", "Say which models are live, in shadow, on standby or refused.");
        check.AddAll(_fleet, _format);
        check.Add(_file);
        list.AddAll(_data, _models, _fleet, _format);
        check.SetAction(args => Check(args, terminal));
        list.SetAction(args => List(args, terminal));
        Add(check);
        Add(list);
    }

    private static Field[] Describe(OnnxModel model, Ship? ship, Fleet? fleet)
    {
        var card = model.Card;
        return
        [
            new("model", model.Id),
            new("input", model.Signature.ToString()),
            new("output", model.Signature.Output),
            new("features", FieldValue.List(card.Features)),
            new("fields", FieldValue.List(card.Features.Select(
                name => card.BindingOf(name, ship, fleet is null ? null : fleet.FieldOf)?.Field.Name ?? "?"))),
            new("ranges", FieldValue.List(card.Features.Select(
                name => card.Ranges.GetValueOrDefault(name) is { } range ? Invariant($"{range.Min:G4}..{range.Max:G4}") : "?"))),
            new("target", card.Target),
            new("period", card.Period.Name()),
            new("ships", FieldValue.List(card.IsGeneral ? ["*"] : card.ShipIds)),
            new("group", card.Group),
            new("algorithm", card.Training?.Algorithm),
            new("test_rmse", card.Training?.TestRmse),
            new("test_r2", card.Training?.TestR2),
            new("best_trim_m", card.BestTrimM),
            new("note", card.Note),
            new("warning", card.Warning),
        ];
    }

    private static List<ModelStatus> StatusesIn(string folder, Fleet? fleet)
    {
        List<(string Name, OnnxModel Model)> usable = [];
        List<ModelStatus> refused = [];
        foreach (var name in ModelFolder.Names(folder))
        {
            OnnxModel? model = null;
            try
            {
                model = OnnxModel.Load(Path.Combine(folder, name));
                ModelTrial.Run(model, name, fleet, _ => []);
                usable.Add((name, model));
            }
            catch (InputException refusal)
            {
                model?.Dispose();
                refused.Add(ModelStatus.Refused(name, refusal.Message));
            }
        }

        var ships = fleet?.Ships.SelectMany(ship => usable.GroupBy(each => ModelFolder.IsShadow(each.Name), each => each.Model)
            .SelectMany(candidates => ShipModels.Choose(candidates, ship, fleet.FieldOf)))
            .CountBy(chosen => chosen.Model).ToDictionary();
        usable.ForEach(each => each.Model.Dispose());
        return
        [
            .. usable.Select(each => ModelStatus.Of(each.Name, each.Model, ships?.GetValueOrDefault(each.Model), "")),
            .. refused,
        ];
    }

    private Fleet? Fleet(ParseResult args) => args.GetValue(_fleet) is { } path ? FleetFile.Load(path) : null;

    private void Check(ParseResult args, Terminal terminal)
    {
        var path = args.GetRequiredValue(_file);
        var fleet = Fleet(args);
        using var model = OnnxModel.Load(path);
        var ship = fleet?.Ships.FirstOrDefault(each => model.Card.Serves(each));
        RowWriter.WriteOne(args.GetValue(_format), terminal.Out, Describe(model, ship, fleet));
        ModelTrial.Run(model, path, fleet, _ => []);
        if (new DayModel(model, ship, fleet is null ? null : fleet.FieldOf).Incompatibility is { } problem)
        {
            var hint = fleet is null ? " A fleet file may explain the name: give --fleet." : "";
            terminal.Error.WriteLine($"It runs, but {problem}.{hint}");
            return;
        }

        terminal.Error.WriteLine(
            fleet is not null && ship is null ? "It can score days, but of no ship in this fleet." : "It can score days.");
    }

    private void List(ParseResult args, Terminal terminal)
    {
        // The first of --data and --models wins. Options from the environment come after the typed ones.
        var first = args.Tokens.FirstOrDefault(token => token.Value == _data.Name || token.Value == _models.Name);
        var status = first?.Value == _data.Name && args.GetValue(_data) is { } data
            ? JsonSerializer.Deserialize<List<ModelStatus>>(
                Snapshot.Read(data, db => db.Setting(ModelAssigner.StatusSetting)) ?? "[]")!
            : StatusesIn(args.GetValue(_models) ?? "models", Fleet(args));
        var rows = RowWriter.For(args.GetValue(_format), terminal.Out);
        status.ForEach(each => rows.Write(each.ToFields()));
        rows.Complete();
        if (status.Count == 0)
        {
            terminal.Error.WriteLine("There are no models. Make one with: ciistream train");
        }
    }
}
