using System.CommandLine;
using System.Reactive.Linq;
using CiiStream.App.Output;
using CiiStream.Core.Imo;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Pipeline;
using CiiStream.Sources.Simulation;

namespace CiiStream.App.Commands;

internal sealed class DemoCommand : Command
{
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public DemoCommand(Terminal terminal) : base("demo", "Run a simulated fleet's year through the whole pipeline.")
    {
        this.AddAll(_format);
        SetAction(args => Run(args, terminal));
    }

    private void Run(ParseResult args, Terminal terminal)
    {
        var year = Math.Min(terminal.Clock.GetUtcNow().Year, Requirement.LastYear);
        var fleet = Scenarios.Fleet(year).Select(scenario => scenario.Sail()).ToList();
        using var models = ModelFolder.Open(Path.Combine(AppContext.BaseDirectory, "models"));
        var printer = new WindowPrinter(args.GetValue(_format), terminal.Out, [.. fleet.Select(each => each.Ship)], Period.Year, true);
        foreach (var simulated in fleet)
        {
            simulated.Readings(new(year, 1, 1), new(year + 1, 1, 1), TimeSpan.FromHours(1)).ToObservable()
                .ToWindows(simulated.Ship, new() { Periods = [Period.Year], Models = models })
                .Subscribe(printer.Write);
        }

        printer.Complete();
        terminal.Error.WriteLine($"Simulated data: {fleet.Count} ships that do not exist, through {year}.");
    }
}
