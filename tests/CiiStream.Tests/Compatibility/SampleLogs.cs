using CiiStream.Tests.Support;

namespace CiiStream.Tests.Compatibility;

/// <summary>Simulated logs of the ship <c>puffin</c> in the released fleet file, with a value for every signal.</summary>
public sealed class SampleLogs : IDisposable
{
    private const string MoreColumns = "wave_period,swell_height,swell_period,swell_direction,wind_wave_height,wind_wave_period,"
        + "wind_wave_direction,current_speed,current_direction,sea_temperature,rate_of_turn,other_mgo_t_h";

    private const string MoreValues = "7,1,9,200,0.8,4,130,0.3,90,12,1,0.01";

    private readonly TempFolder _scratch = new();

    public SampleLogs()
    {
        WholeYear = Simulate("2024-01-01", "2025-01-01", "3600");
        Hours = Simulate("2025-01-01", "2025-05-01", "3600");
        Minutes = Simulate("2025-05-01", "2025-05-02", "60");
        Bunkers = _scratch.Write("bunkers.csv", """
            ship,time,kind,grade,mass_t,reference
            puffin,2025-01-01,sounding,hfo,900,1 port
            puffin,2025-02-14T09:30Z,delivery,hfo,2400,BDN 1
            puffin,2025-04-01,sounding,hfo,400,1 port
            """);
    }

    public static string Fleet => Surface.ReleasedFile("fleet.toml");

    public static string Models => Path.Combine(Paths.Repository, "models");

    public static IReadOnlyList<string> Windows { get; } = ["minute", "hour", "day", "week", "month", "year", "voyage"];

    /// <summary>2024, by the hour.</summary>
    public string WholeYear { get; }

    /// <summary>January to April 2025, by the hour.</summary>
    public string Hours { get; }

    /// <summary>1 May 2025, by the minute.</summary>
    public string Minutes { get; }

    public string Bunkers { get; }

    public void Dispose() => _scratch.Dispose();

    // Two days are left out, so that there is a gap to report.
    private string Simulate(string from, string until, string step)
    {
        var folder = _scratch.PathOf(from);
        CliRunner.Json("simulate", "--out", folder, "--year", "2025", "--from", from, "--until", until, "--step", step);
        var lines = File.ReadAllLines(Path.Combine(folder, "puffin.csv"));
        var rows = lines.Skip(1).Where(line => line[..10] is not ("2025-01-20" or "2025-01-21"));
        var log = rows.Select(row => $"{row},{MoreValues}\n").Prepend($"{lines[0]},{MoreColumns}\n");
        return _scratch.Write($"{from}.csv", string.Concat(log));
    }
}
