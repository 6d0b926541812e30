using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Analysis.Reports;

/// <summary>A made-up year with a bit of everything, in round figures.</summary>
internal sealed class SampleTankerYear : IDisposable
{
    public const string Bunkers = """
        time,kind,grade,mass_t,reference
        2026-03-01,sounding,hfo,100,port
        2026-03-01,sounding,hfo,150,starboard
        2026-03-20T09:30Z,delivery,hfo,400,=1+1
        2026-04-01,sounding,hfo,585,all
        2026-04-01,delivery,hfo,50,BDN 2
        2026-05-01T12:00Z,sounding,hfo,575,all
        2026-06-10,delivery,b30,3000,BDN 3

        """;

    public const string Extras = """
        factors = { ice_class = "ia", fi = 1.011, fm = 1.05 }
        opening = { until = 2026-03-01, distance_nm = 8000, hours_under_way = 700, fuel_t = { hfo = 1000 } }
        correction = [
          { kind = "safety", from = 2026-07-01, until = 2026-07-03, note = "<b>Rescue</b> & tow" },
          { kind = "boiler", from = 2026-04-01, until = 2026-06-01, fuel_t = 100, grade = "hfo" },
        ]
        """;

    public TempFolder Scratch { get; } = new();

    /// <summary>Each day 200 nm in 18 hours, 2 t of heavy fuel in the boiler, and the blend in the main engine.</summary>
    public static string Log(DateTime from, int days, double tonnes = 10) => "date,nm,hours,main,boiler\n"
        + string.Concat(Enumerable.Range(0, days)
            .Select(day => Invariant($"{from.AddDays(day):yyyy-MM-dd},200,18,{tonnes},2\n")));

    public static string MarchToDecember => Log(new(2026, 3, 1), 306);

    public string Fleet(string extras = Extras) => Scratch.Write("fleet.toml", $$"""
        [grade.fame]
        certified_g_mj = 20
        lcv_mj_kg = 37
        replaces = "mgo"

        [grade.b30]
        blend = { fame = 0.3, lfo = 0.7 }

        [layout.noon]
        time = "date"
        distance = "nm"
        hours_under_way = "hours"
        fuel = [
          { column = "main", kind = "amount", unit = "t", grade = "b30", consumer = "main" },
          { column = "boiler", kind = "amount", unit = "t", grade = "hfo", consumer = "boiler" },
        ]

        [[ship]]
        id = "aurora"
        name = "=Aurora <i>"
        type = "tanker"
        dwt = 100000
        layout = "noon"
        {{extras}}
        """);

    public string[] Command(string? log = null, string extras = Extras, string bunkers = Bunkers) =>
    [
        "report", Scratch.Write("log.csv", log ?? MarchToDecember), "--fleet", Fleet(extras),
        "--bunkers", Scratch.Write("bunkers.csv", bunkers),
    ];

    public JsonNode Report(string? log = null, string extras = Extras) => CliRunner.Json(Command(log, extras));

    public void Dispose() => Scratch.Dispose();
}
