using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

/// <summary>Two bulkers whose logs give a speed and a rate, so that every total can be worked out by hand.</summary>
public abstract class ReplayTestBase : IDisposable
{
    protected const string Header = "Time,Speed,Fuel";

    private protected TempFolder Scratch { get; } = new();

    /// <summary>More keys of the layout.</summary>
    protected string LayoutKeys { get; set; } = "";

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Hourly rows from the start of 5 March 2024, at 10 kn and 1 t an hour.</summary>
    protected static string[] Hours(int count, string more = "") =>
        [.. Enumerable.Range(0, count).Select(hour => $"{new DateTime(2024, 3, 5).AddHours(hour):s}Z,10,1{more}")];

    protected string Log(IEnumerable<string> rows, string name = "aurora.csv", string header = Header) =>
        Scratch.Write(name, string.Join('\n', rows.Prepend(header)) + "\n");

    protected string[] Replay(params string[] args) => ["replay", .. args, "--fleet", Scratch.Write("fleet.toml", $$"""
        ship = [{ id = "aurora", type = "bulk_carrier", dwt = 50000 }, { id = "boreas", type = "bulk_carrier", dwt = 80000 }]
        [layout.log]
        time = "Time"
        speed = "Speed"
        fuel = [{ column = "Fuel", kind = "rate", unit = "t/h", grade = "hfo" }]
        {{LayoutKeys}}
        """)];

    /// <summary>The ship and fuel of each window.</summary>
    protected (string?, double)[] Fuel(params string[] args) =>
        [.. CliRunner.Json(Replay(args)).AsArray()
            .Select(window => (window.Text("ship"), Math.Round(window.Number("fuel_t"), 9)))];
}
