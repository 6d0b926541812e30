using System.CommandLine;
using CiiStream.Analysis.Learning;
using CiiStream.App.Replays;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Options;

/// <summary>The options that name the source of the training rows: a table, a ship's logs, or a service's store.</summary>
internal sealed class SourceFlags
{
    private const double UnderWayKn = 3;

    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "A table (CSV or XLSX), oldest row first; with --logs, a ship's logs.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<bool> _logs = new("--logs") { Description = "The files are logs: learn from their windows." };
    private readonly Option<string?> _data = new("--data") { Description = "Without files: a service's folder to learn from." };
    private readonly Option<string?> _window = new("--window") { Description = "What a row covers. Default: day." };
    private readonly Option<DateTime?> _from = Flags.Date("--from", "Use only windows from this UTC date on.");
    private readonly Option<DateTime?> _until = Flags.Date("--until", "Use only windows before this UTC date.");
    private readonly WeatherFlag _weather = new();

    private readonly Option<double?> _minSpeed = Flags.Number(
        "--min-speed", "Leave out slower windows. Default: 3 kn for hours and for targets per mile.", 0, Signals.MaxSpeedKn);

    public void AddTo(Command command)
    {
        command.Add(_files);
        command.AddAll(_logs, _data, _window.AcceptOnlyFromAmong("day", "hour"), _from, _until, _minSpeed, _weather);
    }

    public Period? PeriodOf(ParseResult args) => Vocabulary.Parse<Period>(args.GetValue(_window) ?? "");

    /// <summary>The ship after which a single log is named, as <c>replay</c> would take it.</summary>
    public Ship? ShipIn(Fleet fleet, ParseResult args) =>
        args.GetValue(_logs) && args.GetValue(_files) is [var log] ? fleet.Find(Path.GetFileNameWithoutExtension(log)) : null;

    /// <exception cref="InputException">The flags name no source, or it cannot be read.</exception>
    public TableReader Open(
        ParseResult args, Fleet? fleet, Ship? ship, Period period, string target, Terminal terminal, CancellationToken cancel)
    {
        var files = args.GetValue(_files) ?? [];
        if (args.GetValue(_weather) is [_, ..] && !(files.Length > 0 && args.GetValue(_logs)))
        {
            throw new InputException("--weather is for --logs. A table or a store has its own weather: leave it out.");
        }

        if (files.Length > 0 && !args.GetValue(_logs))
        {
            return OpenTable(args, files);
        }

        var folder = files.Length > 0 ? null : args.GetValue(_data);
        if (files.Length == 0 && folder is null)
        {
            throw new InputException("Nothing to learn from. Give a table, logs with --logs, or a store with --data.");
        }

        if (fleet is null || ship is null)
        {
            throw new InputException("Logs and stores need the fleet file that describes them. Give --fleet.");
        }

        if (folder is not null && Snapshot.Read(folder, db => db.HasOldResults(ship.Id)))
        {
            terminal.Error.WriteLine($"{folder} still has figures of {ship.Id} from an earlier release or fleet file, and they "
                + "are used as they are. To have them recomputed first, run ciistream serve on it.");
        }

        using var weather = _weather.Open(args);
        var isPerMile = TableReader.Simplify(target) is "CII" or "FUELTPERNM";
        return WindowTable.Of(
            folder ?? (files is [var only] ? only : $"the logs of {ship.Id}"),
            folder is null ? Play(files, fleet, ship, period, weather, terminal, cancel)
                : WindowHistory.Stored(folder, ship, period),
            period,
            new TimeRange(args.GetValue(_from) ?? DateTime.MinValue, args.GetValue(_until) ?? DateTime.MaxValue),
            args.GetValue(_minSpeed) ?? (period is Period.Hour || isPerMile ? UnderWayKn : 0));
    }

    private CsvReader OpenTable(ParseResult args, string[] files)
    {
        Option[] windowFlags = [_from, _until, _minSpeed];
        if (windowFlags.FirstOrDefault(flag => args.GetResult(flag) is not null) is { } given)
        {
            throw new InputException($"{given.Name} is for --logs and --data. A table is used whole: leave it out.");
        }

        if (files.Length > 1)
        {
            throw new InputException($"{Vocabulary.Quote(files[1])} is a second table. Give one, or logs with --logs.");
        }

        return CsvReader.Open(files[0]);
    }

    private static WindowHistory Play(
        string[] files, Fleet fleet, Ship ship, Period period, IWeather? weather, Terminal terminal, CancellationToken cancel) =>
        WindowHistory.Of(ship, Replay.Open(files, fleet, ship, until: null, cancel)
            .PlayWithProgress(terminal, new() { Weather = weather, Periods = [period, Period.Day] }, cancel));
}
