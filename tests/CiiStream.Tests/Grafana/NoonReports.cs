using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Grafana;

/// <summary>
/// Three bulk carriers of 50,000 DWT that report 288 nm each noon. At 20 t of heavy fuel a day the CII is
/// 20 × 3.114e6 / (50,000 × 288) = 4.325, and at 40 t it is 8.65. The required CII of 2026 is 5.04, which is
/// 4745 × 50,000^-0.622 × 0.89. So these are an A and an E, and under the limits of 2027 the A becomes a B.
/// </summary>
internal static class NoonReports
{
    /// <summary>Burns 20 t, and has reported on 1 January 2027.</summary>
    public const string Reported = "o'hara (2)";

    /// <summary>Burns 40 t. Its last report is that of 31 December 2026.</summary>
    public const string Waiting = "waiting";

    /// <summary>Burns 40 t. Its log ends in March 2025.</summary>
    public const string Sold = "sold";

    public const string Header = "ship,time,miles,fuel\n";

    public const string Layout = """
        [layout.noon]
        ship = "ship"
        time = "time"
        distance = { column = "miles", kind = "amount" }
        fuel = [{ column = "fuel", kind = "amount", unit = "t", grade = "hfo" }]
        """;

    public static GrafanaQueryClient Replay(GrafanaQueryClient viewer)
    {
        using var scratch = new TempFolder();
        var fleet = scratch.Write("fleet.toml", $$"""
            ship = [
              { id = "{{Reported}}", name = "Mary O'Hara", type = "bulk_carrier", dwt = 50000 },
              { id = "{{Waiting}}", type = "bulk_carrier", dwt = 50000 },
              { id = "{{Sold}}", type = "bulk_carrier", dwt = 50000 },
            ]
            {{Layout}}
            """);
        var log = scratch.Write("log.csv", Header + Rows(Reported, new(2027, 1, 1), 430, 20)
            + Rows(Waiting, new(2026, 12, 31), 60, 40) + Rows(Sold, new(2025, 3, 31), 60, 40));

        var outcome = CliRunner.Run(["replay", log, "--fleet", fleet, .. DemoInInflux.WritingTo(viewer)]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return viewer with { Ship = Reported };
    }

    public static string Rows(string ship, DateTime lastDay, int days, int tonnes) => string.Concat(
        Enumerable.Range(1 - days, days).Select(day => Invariant($"{ship},{lastDay.AddDays(day + 0.5):s}Z,288,{tonnes}\n")));
}
