using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.Core.Windows;

namespace CiiStream.App.Commands;

internal sealed class VoyagesCommand : Command
{
    private readonly LogFlags _logs = new();
    private readonly Option<bool> _portStays = new("--port-stays") { Description = "List the stays in port too." };
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public VoyagesCommand(Terminal terminal) : base("voyages", "List the voyages in logs, and test whether a measure saved fuel.")
    {
        _logs.AddTo(this);
        this.AddAll(_portStays, _format);
        Add(new CasesCommand(terminal));
        Add(new CompareCommand(terminal));
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), cancel));
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var fleet = _logs.Fleet(args);
        using var models = _logs.Models(args, fleet);
        using var weather = _logs.Weather(args);
        var windows = _logs.Windows(
            args, fleet, new() { Models = models, Weather = weather, Periods = [Period.Voyage] }, terminal, cancel);
        var listed = windows.FindAll(window => args.GetValue(_portStays) || window.Trip is { IsPortStay: false });

        var printer = new WindowPrinter(
            args.GetValue(_format), terminal.Out, [.. windows.Select(window => window.Ship).DistinctBy(ship => ship.Id)],
            Period.Voyage, models is not null);
        listed.ForEach(printer.Write);
        printer.Complete();
        if (listed is [])
        {
            terminal.Error.WriteLine("There is no voyage in the logs. For short runs, lower the ship's voyages.shortest_nm.");
        }
    }
}
