using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Reports;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Sources.Bunkering;
using CiiStream.Storage;

namespace CiiStream.App.Commands;

internal sealed class ReportCommand : Command
{
    private readonly LogFlags _logs = new();
    private readonly Option<int?> _year = Flags.Integer("--year", "The year to report. Default: the latest.", 1980, 2199);
    private readonly Option<string> _bunkers = new("--bunkers") { Description = "A table of delivery notes and soundings." };
    private readonly Option<string> _out = new("--out") { Description = "The .html, .xlsx or .json file. Default: print." };
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public ReportCommand(Terminal terminal) : base("report", "Set out one ship's year, from its totals to its rating.")
    {
        _logs.AddTo(this);
        this.AddAll(_year, _bunkers, _out, _format);
        SetAction((args, cancel) => Task.Run(() => RunAsync(args, terminal, cancel), cancel));
    }

    private static (AtomicFile File, ReportFormat Format) Target(string path) =>
        Vocabulary.Parse<ReportFormat>(Path.GetExtension(path).TrimStart('.')) is { } format
            ? (new(path, $".{format.Name()}", "report"), format)
            : throw new InputException($"--out cannot be {path}. Name a file that ends in .html, .xlsx or .json.");

    private static YearRecord Record(List<Window> windows, int? year)
    {
        var ships = windows.Select(window => window.Ship).DistinctBy(ship => ship.Id).ToList();
        if (ships is not [var ship])
        {
            throw new InputException(ships.Count == 0
                ? "There is nothing to report: the logs have too few readings, or none before --until."
                : $"A report is of one ship. Name it with --ship. {Vocabulary.Suggest("", ships.Select(each => each.Id))}");
        }

        var rows = windows.SelectMany(new WindowRows([ship]).Of).ToLookup(each => each.Series, each => each.Row);
        var years = rows[Series.Of(Period.Year)].ToList();
        var total = years.FindLast(row => row.Start.Year == (year ?? row.Start.Year)) ?? throw new InputException(
            $"The logs have no data in {year}. Give --year one of: {string.Join(", ", years.Select(row => row.Start.Year))}.");
        return new(ship, total, years, [.. rows[Series.Of(Period.Day)]]);
    }

    private async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var target = args.GetValue(_out) is { } path ? Target(path) : default;
        var fleet = _logs.Fleet(args);
        using var models = _logs.Models(args, fleet);
        using var weather = _logs.Weather(args);
        var options = new PipelineOptions { Models = models, Weather = weather, Periods = [Period.Day, Period.Year] };
        var year = Record(_logs.Windows(args, fleet, options, terminal, cancel), args.GetValue(_year));
        var report = YearReport.Of(year, args.GetValue(_bunkers) is { } table ? BunkerTable.Read(table, fleet, year.Ship) : []);

        if (target.File is { } file)
        {
            file.Write(await report.ToBytesAsync(target.Format));
            terminal.Error.WriteLine($"Wrote {file.Name}.");
        }

        switch (args.GetValue(_format))
        {
            case OutputFormat.Json:
                terminal.Out.Write(report.ToJson());
                break;
            case OutputFormat.Csv:
                RowWriter.WriteOne(OutputFormat.Csv, terminal.Out, report.Summary);
                break;
            case var format when format is not null || target.File is null:
                ReportPage.WriteText(report, terminal.Out);
                break;
        }
    }
}
