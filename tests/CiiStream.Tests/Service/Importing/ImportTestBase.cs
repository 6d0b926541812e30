using System.Text;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Importing;
using CiiStream.Service.Ingest;
using CiiStream.Service.Queries;
using CiiStream.Sources.Batches;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Service.Importing;

/// <summary>Three bulk carriers of 50,000 dwt that send noon reports. Files go to "aurora" unless another is named.</summary>
public abstract class ImportTestBase : IAsyncLifetime
{
    public const string Header = "Time,Miles,HFO,Hours,Lat,Lon,Vessel\n";

    public const string Fleet = """
        [layout.noon]
        time = "Time"
        distance = "Miles"
        hours_under_way = "Hours"
        latitude = "Lat"
        longitude = "Lon"
        fuel = [{ column = "HFO", kind = "amount", unit = "t", grade = "hfo" }]

        [[ship]]
        id = "aurora"
        type = "bulk_carrier"
        dwt = 50000

        [[ship]]
        id = "b2"
        name = "Borealis Star"
        type = "bulk_carrier"
        dwt = 50000

        [[ship]]
        id = "c"
        type = "bulk_carrier"
        dwt = 50000
        """;

    private readonly TempFolder _scratch = new();

    private protected ServiceCore Service { get; private set; } = null!;

    private protected Ship Aurora => Service.Parts.Fleet.Choose("aurora");

    /// <summary>A report of 24 hours. Day 1 is 1 March 2024.</summary>
    public static string Report(int day, double tonnes = 25, double nm = 300, string time = "", string rest = ",,") =>
        Invariant($"{new DateTime(2024, 3, 1).AddDays(day - 1):yyyy-MM-dd}{time},{nm},{tonnes},24,{rest}\n");

    /// <summary>Both days are included.</summary>
    public static string Reports(int from, int to, Func<int, string>? report = null) =>
        string.Concat(Enumerable.Range(from, to - from + 1).Select(report ?? (day => Report(day))));

    public async ValueTask InitializeAsync() =>
        Service = await ServiceCore.StartAsync(_scratch.PathOf("data"), _scratch.Write("fleet.toml", Fleet));

    public async ValueTask DisposeAsync()
    {
        await Service.DisposeAsync();
        _scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected async Task RestartAsync()
    {
        await Service.DisposeAsync();
        await InitializeAsync();
    }

    private protected Delivery FileOf(string rows, string name = "log.csv", string ship = "aurora") =>
        new(Service.Parts.Fleet.Choose(ship), BatchFormat.Csv, Encoding.UTF8.GetBytes(Header + rows), name) { IsFile = true };

    private protected Task<ImportPreview> PreviewAsync(string rows, string name = "log.csv") =>
        Service.Get<ImportPreviewer>().PreviewAsync(FileOf(rows, name), Service.Parts.Fleet.Ships);

    private protected Task<Receipt> ImportAsync(string rows, bool replaces = false, string ship = "aurora") =>
        Service.Get<Intake>().AcceptAsync(FileOf(rows, ship: ship) with { ReplacesItsDays = replaces });

    private protected List<Import> Imports() =>
        Service.Get<StoreReader>().Read(db => db.ImportsBefore(Aurora, long.MaxValue, 100));

    private protected async Task<double> FuelAsync() =>
        Math.Round((await Service.WindowsAsync(Period.Year, "aurora")).AsArray().Sum(year => year.Number("fuel_t")), 6);
}
