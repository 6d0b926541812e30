using System.Text.Json.Nodes;
using CiiStream.Core.Windows;
using CiiStream.Service.Wiring;
using CiiStream.Simulation;
using CiiStream.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace CiiStream.Tests.Service;

/// <summary>A CSV log with the text of its fleet file, to be cut into batches or replayed whole.</summary>
internal sealed record SampleLog(string Fleet, string Header, string[] Rows)
{
    public static readonly DateTime Start = new(2024, 3, 4, 0, 0, 0, DateTimeKind.Utc);

    public string Csv => string.Join('\n', [Header, .. Rows, ""]);

    public SampleLog this[Range rows] => this with { Rows = Rows[rows] };

    public static SampleLog Of(string fleet, string csv)
    {
        var lines = csv.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return new(fleet, lines[0], lines[1..]);
    }

    public static SampleLog Simulated(Scenario scenario, DateTime from, double days, int stepSeconds)
    {
        var ship = scenario.Simulate();
        var readings = ship.Readings(from, from.AddDays(days), TimeSpan.FromSeconds(stepSeconds));
        return Of(SimulatedFiles.FleetToml([ship]), ship.Csv(readings));
    }

    /// <summary>From <see cref="Start"/> at 12 kn and 1,000 litres an hour, which are 0.9 t.</summary>
    public static SampleLog Steady(int hours, int stepMinutes = 60, string ship = "aurora") => new($$"""
        [[ship]]
        id = "{{ship}}"
        type = "bulk_carrier"
        dwt = 60000
        layout = "{{ship}}"

        [layout.{{ship}}]
        time = "time"
        speed = "speed"
        draft = "draft"
        fuel = [{ column = "flow", kind = "rate", unit = "L/h", density_kg_l = 0.9, grade = "hfo" }]

        """,
        "time,speed,flow,draft",
        [.. Enumerable.Range(0, (hours * 60 / stepMinutes) + 1)
            .Select(i => $"{Start.AddMinutes(i * stepMinutes):s}Z,12,1000,9")]);

    public static SampleLog operator +(SampleLog a, SampleLog b) => a with { Rows = [.. a.Rows, .. b.Rows] };

    public SampleLog WithRows(string old, string fresh) => this with { Rows = [.. Rows.Select(row => row.Replace(old, fresh))] };

    public SampleLog WithFleet(string old, string fresh) => this with { Fleet = Fleet.Replace(old, fresh) };

    public string FleetIn(TempFolder scratch) => scratch.Write("fleet.toml", Fleet);

    public Task<ServiceCore> ServeAsync(
        TempFolder scratch, Func<ServiceParts, ServiceParts>? alter = null, Action<IServiceCollection>? add = null) =>
        ServiceCore.StartAsync(scratch.PathOf("data"), FleetIn(scratch), alter, add);

    public CliResult Replay(params string[] options)
    {
        using var scratch = new TempFolder();
        return CliRunner.Run(
            ["replay", scratch.Write("log.csv", Csv), "--fleet", FleetIn(scratch), "--format", "json", .. options]);
    }

    /// <summary>Every window of every period must be the one that <c>replay</c> gives for this log, to the last digit.</summary>
    public async Task AssertIsShownAsync(Func<Period, Task<JsonNode>> served, params string[] options)
    {
        foreach (var period in Enum.GetValues<Period>())
        {
            var expected = Replay(["--window", $"{period}", .. options]).Json.AsArray();
            var actual = (await served(period)).AsArray();
            Assert.True(expected.Count > 0 || period < Period.Day, $"The log has no {period} window to compare.");
            foreach (var (replayed, shown) in expected.Zip(actual, (a, b) => (a!.ToJsonString(), b!.ToJsonString())))
            {
                Assert.True(replayed == shown, replayed == shown ? null : $"{period}\nreplayed {replayed}\nserved   {shown}");
            }

            Assert.Equal((period, expected.Count), (period, actual.Count));
        }
    }

    public Task AssertIsShownAsync(ServiceCore service, params string[] options) =>
        AssertIsShownAsync(period => service.WindowsAsync(period), options);
}

/// <summary>Shows the time that it is set to. Its timers are the real ones.</summary>
internal sealed class SettableClock(DateTime now) : TimeProvider
{
    public DateTime Now { get; set; } = now;

    public override DateTimeOffset GetUtcNow() => Now;
}
