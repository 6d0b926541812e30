using System.CommandLine;
using System.Text;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.App.Replays;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Sources.Drafting;
using CiiStream.Sources.Fleets;

namespace CiiStream.App.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> _log = new("FILE") { Description = "A log." };
    private readonly Option<string> _out = new("--out") { Description = "A new .toml file. Default: standard output." };
    private readonly Option<string> _id = new("--id") { Description = "The ship's id. Default: by ship column or file name." };
    private readonly InitPrompts _prompts;
    private readonly Terminal _terminal;

    public InitCommand(Terminal terminal) : base("init", "Draft the fleet file for a log, and show its first day.")
    {
        _terminal = terminal;
        _prompts = new(terminal);
        Add(_log);
        this.AddAll([_out, _id, .. _prompts.Options]);
        SetAction((args, cancel) => Task.Run(() => Run(args, cancel), cancel).WaitAsync(cancel));
    }

    private void Run(ParseResult args, CancellationToken cancel)
    {
        var log = args.GetRequiredValue(_log);
        var file = args.GetValue(_out) is { } path ? new AtomicFile(path, ".toml", "fleet file") { Overwrites = false } : null;
        if (File.Exists(file?.Name))
        {
            throw new InputException($"{file.Name} is there already, and init never overwrites. Give --out another name.");
        }

        var draft = FleetDraft.Of(log, args.GetValue(_id), question => _prompts.Answer(question, args));
        _prompts.RefuseUnknownColumns(args);
        file?.Write(Encoding.UTF8.GetBytes(draft.Text));
        if (file is null)
        {
            _terminal.Out.Write(draft.Text);
        }

        _terminal.Out.Flush();
        ShowFuel(draft);
        _terminal.Error.WriteLines(draft.Notes);

        var name = file?.Name ?? "The draft";
        if (draft.Blanks.Count > 0)
        {
            _terminal.Error.WriteLine($"{name} is not ready. Complete its lines marked FILL IN, or run init with these options:");
            foreach (var blank in draft.Blanks.DistinctBy(blank => blank.Topic))
            {
                _terminal.Error.WriteLine($"  {InitPrompts.FlagOf(blank.Topic),-12} {blank.Text} ({blank.Expected})");
            }

            return;
        }

        var fleet = FleetFile.Parse(draft.Text, name);
        if (draft.MissingFile is null)
        {
            ShowFirstDay(log, fleet, args.GetValue(_id), cancel);
        }

        var logs = $"{log} {draft.MissingFile}".TrimEnd();
        _terminal.Error.WriteLine(file is null
            ? $"Save the draft as fleet.toml and check its guesses. Then: ciistream replay {logs} --fleet fleet.toml"
            : $"Check the guesses in {name}. Then: ciistream replay {logs} --fleet {name}");
    }

    private void ShowFuel(DraftedFleet draft)
    {
        if (draft.CountedFuel.Count > 0)
        {
            _terminal.Error.WriteLine($"Counted as fuel: {Listed(draft.CountedFuel)}.");
        }

        if (draft.UncountedFuel.Count > 0)
        {
            _terminal.Error.WriteLine("Not counted (to count one, give --count-fuel COLUMN):");
            _terminal.Error.WriteLines(draft.UncountedFuel
                .GroupBy(each => each.Why, each => each.Column, (why, columns) => $"  {Listed(columns)}: {why}"));
        }

        static string Listed(IEnumerable<string> columns) =>
            string.Join(", ", columns.Select(column => $"\"{Vocabulary.Printable(column)}\""));
    }

    // The whole log is replayed to check the units, because the first day may be spent in port.
    private void ShowFirstDay(string log, Fleet fleet, string? id, CancellationToken cancel)
    {
        var rowsNameShips = fleet.Layouts.Any(layout => layout.ShipColumn is not null);
        var replay = Replay.Open([log], fleet, id is null || rowsNameShips ? null : fleet.Choose(id), until: null, cancel);
        var unitCheck = new FuelUnitCheck(replay.Quality);
        Dictionary<string, Window> firstDays = [];
        foreach (var day in replay.PlayWithProgress(_terminal, new() { Periods = [Period.Day] }, cancel))
        {
            unitCheck.Add(day);
            firstDays.TryAdd(day.Ship.Id, day);
        }

        _terminal.Error.WriteLine("The first day:");
        var printer = new WindowPrinter(OutputFormat.Table, _terminal.Error, [.. replay.Ships], Period.Day, hasModels: false);
        firstDays.Values.ToList().ForEach(printer.Write);
        printer.Complete();
        _terminal.Error.WriteLines(unitCheck.Warnings);
    }
}
