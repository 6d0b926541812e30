using System.CommandLine;
using System.Globalization;
using CiiStream.Analysis.Formats;
using CiiStream.App.Demo;
using CiiStream.App.Hosting;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Service;
using CiiStream.Service.Queries;
using CiiStream.Service.Wiring;
using CiiStream.Simulation;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Commands;

internal sealed class DemoCommand : Command
{
    private const string YearSetting = "demo.year";

    // The ships' changes of fuel, hull and trade begin in spring. Until they show, the demo sails on from last year's.
    private const int MonthsBeforeChanges = 6;

    private static readonly string[] TableFields =
    [
        "ship", "start", "fuel_t", "co2_t", "distance_nm", "cii", "required_cii", "rating", "projected_rating",
            "last_year_rating",
    ];

    private readonly Option<string> _data = new("--data") { Description = "The folder of the store. Default: temporary." };
    private readonly ServiceFlags _service = new();
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public DemoCommand(Terminal terminal) : base("demo", "Run the service on a simulated fleet: its history, then live.")
    {
        this.AddAll([_data, .. _service.Options, _format]);
        SetAction((args, stop) => RunAsync(args, terminal, stop));
    }

    /// <summary>A browser cannot open the address that stands for all interfaces, on which a container listens.</summary>
    internal static string Invitation(string listening) => new Uri(listening) is { Host: "0.0.0.0" or "[::]" } all
        ? $"Open {all.Scheme}://localhost:{all.Port} in a browser, and sign in with the value of CIISTREAM_API_TOKEN."
        : $"Open {listening} in a browser.";

    // The simulated history depends on the scenario's year, so the store keeps the year of its first run.
    private static int ScenarioYear(Session db, string folder, int newScenarioYear)
    {
        if (db.Setting(YearSetting) is { } year)
        {
            return int.Parse(year, CultureInfo.InvariantCulture);
        }

        if (db.ShipRecords().Count > 0)
        {
            throw new InputException($"{folder} holds a fleet that is not the demo's. Give --data an empty folder.");
        }

        db.SetSetting(YearSetting, newScenarioYear.ToString(CultureInfo.InvariantCulture));
        return newScenarioYear;
    }

    private static async Task PrintFleetAsync(WebApplication app, OutputFormat? format, Terminal terminal)
    {
        for (var backlog = app.Services.GetRequiredService<Backlog>(); backlog.Size.Ships > 0;)
        {
            await backlog.SettledAsync().WaitAsync(app.Lifetime.ApplicationStopping);
        }

        var rows = RowWriter.For(format, terminal.Out);
        var years = await app.Services.GetRequiredService<WindowQueries>().FleetAsync();
        years.ForEach(year =>
            rows.Write(rows is TableWriter ? [.. year.Where(field => TableFields.Contains(field.Name))] : year));
        rows.Complete();
        terminal.Error.WriteLine($"Simulated data: {years.Count} ships that do not exist, now sailing live. Ctrl+C stops them.");
        terminal.Error.WriteLine(Invitation(app.Urls.First()));
    }

    private static async Task RunFleetAsync(ServiceHost host, string folder, int newScenarioYear, CancellationToken stop)
    {
        using var store = Store.Open(folder);
        var year = await store.WriteAsync(db => ScenarioYear(db, folder, newScenarioYear));
        IReadOnlyList<SimulatedShip> ships = [.. Scenarios.Fleet(year).Select(scenario => scenario.Simulate())];
        host.Services.AddWorker(all => ActivatorUtilities.CreateInstance<SimulatedFeed>(all, ships));
        await host.RunAsync(FleetFile.Parse(SimulatedFiles.FleetToml(ships), "The simulated fleet"), store, stop);
    }

    private async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        using var host = _service.Host(args, terminal, defaultModels: Path.Combine(AppContext.BaseDirectory, "models"));
        host.IsSimulated = true;
        host.OnListening = app => PrintFleetAsync(app, args.GetValue(_format), terminal);
        var kept = args.GetValue(_data);
        var folder = kept ?? Directory.CreateTempSubdirectory("ciistream-demo-").FullName;
        try
        {
            await RunFleetAsync(host, folder, terminal.Clock.GetUtcNow().AddMonths(-MonthsBeforeChanges).Year, stop);
        }
        finally
        {
            if (kept is null)
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }
}
