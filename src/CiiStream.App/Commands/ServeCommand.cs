using System.CommandLine;
using CiiStream.Analysis.Reports;
using CiiStream.App.Options;
using CiiStream.Service.Inputs;
using CiiStream.Service.Wiring;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Planning;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Commands;

internal sealed class ServeCommand : Command
{
    private readonly Option<string> _fleet = new("--fleet") { Description = "The fleet file.", Required = true };
    private readonly Option<string> _data = new("--data") { Description = "The folder of the store.", Required = true };
    private readonly Option<string> _bunkers = new("--bunkers") { Description = "Delivery notes and soundings, for reports." };
    private readonly Option<string> _voyagePlan =
        new("--voyage-plan") { Description = "A table of planned passages. It is read again when it changes." };

    private readonly ServiceFlags _service = new();
    private readonly InputFlags _inputs = new();

    public ServeCommand(Terminal terminal) : base("serve", "Take in live readings, keep them, and serve their windows.")
    {
        this.AddAll([_fleet, _data, _bunkers, _voyagePlan, .. _service.Options, .. _inputs.Options]);
        SetAction((args, stop) => RunAsync(args, terminal, stop));
    }

    private async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        var fleet = FleetFile.Load(args.GetRequiredValue(_fleet));
        using var host = _service.Host(args, terminal);
        if (args.GetValue(_voyagePlan) is { } plans)
        {
            VoyagePlanTable.Read(plans, fleet); // Reports a bad file before the store is opened.

            // Workers start in order, and the plans must be on record before an input delivers readings.
            host.Services.AddWorker(all => ActivatorUtilities.CreateInstance<VoyagePlanWatcher>(all, plans));
        }

        _inputs.AddTo(host.Services, args, terminal, fleet);
        if (args.GetValue(_bunkers) is { } path)
        {
            var bunkers = new BunkerFile(path, fleet);
            bunkers.Read(); // Reports a bad file at start-up instead of at the first report.
            host.Services.AddSingleton(bunkers);
        }

        using var store = Store.Open(args.GetRequiredValue(_data));
        await host.RunAsync(fleet, store, stop);
    }
}
