using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Reviews;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Commands;

internal sealed class ReviewCommand : Command
{
    private readonly LogFlags _logs = new();
    private readonly Option<string?> _data = new("--data") { Description = "Without files: a service's folder to read." };
    private readonly Option<int?> _year = Flags.Integer("--year", "Only this year. Default: every year.", 1980, 2199);
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public ReviewCommand(Terminal terminal) : base("review", "List the doubtful days, with their effect on the year's CII.")
    {
        _logs.AllowNoFiles();
        _logs.AddTo(this);
        this.AddAll(_data, _year, _format);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), cancel));
    }

    private static void Print(List<ReviewEntry> entries, OutputFormat? format, TextWriter text)
    {
        string[] inTable = ["ship", "entry", "state", "year_cii", "reported_cii", "expected_cii", "error_cii", "reason_text"];
        var rows = RowWriter.For(format, text);
        foreach (var entry in entries)
        {
            rows.Write(rows is TableWriter ? Array.FindAll(entry.Fields, field => inTable.Contains(field.Name)) : entry.Fields);
        }

        rows.Complete();
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var fleet = _logs.Fleet(args);
        var (years, all) = _logs.HasFiles(args) ? FromLogs(args, fleet, terminal, cancel) : FromStore(args, fleet, terminal);
        var year = args.GetValue(_year);
        if (years.Count == 0)
        {
            throw new InputException("There is nothing to review: no ship has figures. Check the data, --fleet and --ship.");
        }

        if (year is { } asked && !years.Contains(asked))
        {
            throw new InputException($"There is no data in {year}. Give --year one of: {string.Join(", ", years)}.");
        }

        var entries = all.Where(entry => year is null || entry.Year.Number == year).LargestFirst();
        Print(entries, args.GetValue(_format), terminal.Out);
        if (entries is [])
        {
            terminal.Error.WriteLine("No day needs review.");
        }
    }

    private Reviewed FromLogs(ParseResult args, Fleet fleet, Terminal terminal, CancellationToken cancel)
    {
        using var models = _logs.Models(args, fleet);
        using var weather = _logs.Weather(args);
        var options = new PipelineOptions { Models = models, Weather = weather, Periods = [Period.Day, Period.Year] };
        var windows = _logs.Replay(args, fleet, cancel).PlayWithProgress(terminal, options, cancel)
            .Where(window => window.Period is Period.Year || window.Findings is [_, ..]).ToLookup(window => window.Ship.Id);
        var found = new Reviewed([], []);
        foreach (var ship in fleet.Ships.Where(ship => windows.Contains(ship.Id)))
        {
            var rows = windows[ship.Id].SelectMany(new WindowRows([ship]).Of).ToLookup(each => each.Series, each => each.Row);
            var years = rows[Series.Of(Period.Year)].ToList();
            found.Years.UnionWith(years.Select(year => year.Start.Year));
            found.Entries.AddRange(ReviewList.Of(ship, years, rows[Series.Of(Period.Day)]));
        }

        return found;
    }

    private Reviewed FromStore(ParseResult args, Fleet fleet, Terminal terminal)
    {
        var folder = args.GetValue(_data) ?? throw new InputException("Nothing to review. Give logs, or a store with --data.");
        return Snapshot.Read(folder, db =>
        {
            var found = new Reviewed([], []);
            foreach (var ship in _logs.StoredShips(args, fleet))
            {
                if (db.HasOldResults(ship.Id))
                {
                    terminal.Error.WriteLine($"{folder} still has figures of {ship.Id} from an earlier release or fleet file, "
                        + "so the list may be incomplete. To have them recomputed first, run ciistream serve on it.");
                }

                var years = db.Rows(ship.Id, Series.Of(Period.Year), TimeRange.Always).ToList();
                found.Years.UnionWith(years.Select(year => year.Start.Year));
                found.Entries.AddRange(ReviewList.Of(ship, years, days => db.Rows(ship.Id, Series.Of(Period.Day), days)));
            }

            return found;
        });
    }

    /// <param name="Years">Those with data, whether or not they have entries.</param>
    private sealed record Reviewed(SortedSet<int> Years, List<ReviewEntry> Entries);
}
