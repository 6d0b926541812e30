using System.CommandLine;
using CiiStream.App.Replays;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Pipeline;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Planning;
using CiiStream.Sources.Weather;

namespace CiiStream.App.Options;

/// <summary>The arguments of a command that plays logs through the pipeline.</summary>
internal sealed class LogFlags
{
    private readonly Argument<string[]> _files =
        new("FILE") { Description = "Logs, in any order.", Arity = ArgumentArity.OneOrMore };

    private readonly Option<string> _fleet = new("--fleet") { Description = "The fleet file." };
    private readonly Option<string> _ship = new("--ship") { Description = "The ship. Default: by ship column or file name." };
    private readonly Option<DateTime?> _until = Flags.Date("--until", "Use only data before this UTC date.");
    private readonly Option<string> _models = new("--models") { Description = "A folder of ONNX models that score each day." };
    private readonly Option<string> _voyagePlan = new("--voyage-plan") { Description = "A table of planned passages." };
    private readonly WeatherFlag _weather = new();
    private readonly NmeaFlags _nmea = new();

    private readonly Option<int?> _rulesYear =
        Flags.Integer("--rules-year", "Rate under this year's limits.", Requirement.FirstYear, Requirement.LastYear);

    public void AddTo(Command command, bool needsFleet = true, bool takesModels = true)
    {
        _fleet.Required = needsFleet;
        command.Add(_files);
        command.AddAll([_fleet, _ship, _until, _rulesYear, .. takesModels ? new[] { _models } : [], _weather, _voyagePlan]);
        _nmea.AddTo(command);
    }

    /// <summary>For a command that can read a store in place of logs.</summary>
    public void AllowNoFiles() => _files.Arity = ArgumentArity.ZeroOrMore;

    public bool HasFiles(ParseResult args) => args.GetValue(_files) is [_, ..];

    /// <summary>The ships to read from a store.</summary>
    /// <exception cref="InputException">An option was given that would change results, which a store cannot do.</exception>
    public IReadOnlyList<Ship> StoredShips(ParseResult args, Fleet fleet)
    {
        Option[] forLogs = [_until, _rulesYear, _voyagePlan];
        if (forLogs.FirstOrDefault(flag => args.GetResult(flag) is not null) is { } given)
        {
            throw new InputException($"{given.Name} is for logs. A store's results are read as they are: leave it out.");
        }

        return args.GetValue(_ship) is { } id ? [fleet.Choose(id)] : fleet.Ships;
    }

    public string[] Files(ParseResult args) => args.GetRequiredValue(_files);

    public bool HasFleet(ParseResult args) => args.GetValue(_fleet) is not null;

    public Fleet Fleet(ParseResult args)
    {
        var fleet = _nmea.Apply(args, FleetFile.Load(args.GetRequiredValue(_fleet)));
        if (args.GetValue(_voyagePlan) is { } path)
        {
            var plans = VoyagePlanTable.Read(path, fleet, args.GetValue(_ship) is { } id ? fleet.Choose(id) : null);
            fleet = fleet.With(ship => ship with { VoyagePlan = plans.GetValueOrDefault(ship.Id, VoyagePlan.None) });
        }

        return args.GetValue(_rulesYear) is { } year ? fleet.With(ship => ship with { RulesYear = year }) : fleet;
    }

    public ModelFolder? Models(ParseResult args, Fleet fleet) =>
        args.GetValue(_models) is { } folder ? ModelFolder.Open(folder, fleet.FieldOf) : null;

    public WeatherFileSet? Weather(ParseResult args) => _weather.Open(args);

    public Replay Replay(ParseResult args, Fleet fleet, CancellationToken cancel)
    {
        var ship = args.GetValue(_ship) is { } id ? fleet.Choose(id) : null;
        return Replays.Replay.Open(args.GetRequiredValue(_files), fleet, ship, args.GetValue(_until), cancel);
    }

    /// <summary>Replays the logs and returns their windows. Faults in the data go to standard error.</summary>
    public List<Window> Windows(
        ParseResult args, Fleet fleet, PipelineOptions options, Terminal terminal, CancellationToken cancel) =>
        [.. Replay(args, fleet, cancel).PlayWithProgress(terminal, options, cancel)];
}
