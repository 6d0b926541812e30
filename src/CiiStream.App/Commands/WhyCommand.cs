using System.CommandLine;
using CiiStream.Analysis.Causes;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Learning;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Commands;

internal sealed class WhyCommand : Command
{
    private readonly LogFlags _logs = new();
    private readonly Option<string?> _data = new("--data") { Description = "Without files: a service's folder to read." };
    private readonly Option<string?> _period = new("--period")
    {
        Description = $"The period to explain, such as {DateRange.Examples}. Default: the latest year.",
    };

    private readonly Option<string?> _against = new("--against")
    {
        Description = "The period to compare it with. Default: the same dates a year before.",
    };

    private readonly Option<OutputFormat?> _format = Flags.Format();

    public WhyCommand(Terminal terminal) : base("why", "Split the difference between the CII of two periods into its causes.")
    {
        _logs.AllowNoFiles();
        _logs.AddTo(this);
        this.AddAll(_data, _period, _against, _format);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), cancel));
    }

    private static void Print(List<PeriodComparison> comparisons, OutputFormat? format, TextWriter text)
    {
        if (format is null or OutputFormat.Table)
        {
            foreach (var (i, comparison) in comparisons.Index())
            {
                text.Write(i > 0 ? text.NewLine : "");
                RowWriter.WriteOne(format, text, comparison.Fields);
            }

            return;
        }

        var rows = RowWriter.For(format, text);
        comparisons.ForEach(comparison => rows.Write(comparison.Fields));
        rows.Complete();
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var period = DateRange.Parse(_period.Name, args.GetValue(_period));
        var against = DateRange.Parse(_against.Name, args.GetValue(_against));
        var fleet = _logs.Fleet(args);
        using var models = _logs.Models(args, fleet);
        var ships = _logs.HasFiles(args) ? FromLogs(args, fleet, models, terminal, cancel) : FromStore(args, fleet, terminal);

        List<PeriodComparison> comparisons = [];
        List<string> refusals = [];
        foreach (var rows in ships.Where(rows => rows.Days.Count > 0))
        {
            var comparer = new PeriodComparer(
                rows.Ship,
                range => rows.Days.Where(day => day.Start >= range.From && day.Start < range.To),
                year => rows.Years.Where(day => day.Start.Year == year.Year),
                models);
            try
            {
                comparisons.Add(comparer.Compare(period, against, Period.Year.StartOf(rows.Days[^1].Start)));
            }
            catch (InputException refusal)
            {
                refusals.Add(refusal.Message);
            }
        }

        if (comparisons is [])
        {
            throw new InputException(
                string.Join('\n', refusals.DefaultIfEmpty("No ship has figures. Check the data, --fleet and --ship.")));
        }

        Print(comparisons, args.GetValue(_format), terminal.Out);
        terminal.Error.WriteLines(refusals);
    }

    private IEnumerable<WindowHistory> FromLogs(
        ParseResult args, Fleet fleet, IDayScorer? models, Terminal terminal, CancellationToken cancel)
    {
        using var weather = _logs.Weather(args);
        var options = new PipelineOptions { Models = models, Weather = weather, Periods = [Period.Day] };
        var days = _logs.Windows(args, fleet, options, terminal, cancel).ToLookup(day => day.Ship.Id);
        return fleet.Ships.Select(ship => WindowHistory.Of(ship, days[ship.Id]));
    }

    private IEnumerable<WindowHistory> FromStore(ParseResult args, Fleet fleet, Terminal terminal)
    {
        var folder = args.GetValue(_data) ?? throw new InputException("Nothing to compare. Give logs, or a store with --data.");
        foreach (var ship in _logs.StoredShips(args, fleet))
        {
            if (Snapshot.Read(folder, db => db.HasOldResults(ship.Id)))
            {
                terminal.Error.WriteLine($"{folder} still has figures of {ship.Id} from an earlier release or fleet file, and "
                    + "they are used as they are. To have them recomputed first, run ciistream serve on it.");
            }

            yield return WindowHistory.Stored(folder, ship, Period.Day);
        }
    }
}
