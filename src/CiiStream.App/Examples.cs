using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace CiiStream.App;

/// <summary>Appends examples to each command's help.</summary>
internal sealed class Examples(SynchronousCommandLineAction help) : SynchronousCommandLineAction
{
    public static IReadOnlyList<string> All { get; } =
    [
        "demo",
        "demo --urls http://127.0.0.1:9000 --data demo-store",
        "init aurora.csv --out fleet.toml",
        "init noon.csv --type bulk_carrier --dwt 82000 --grade hfo",
        "rate --type bulk_carrier --dwt 82000 --year 2026 --fuel hfo=5200 --fuel mgo=150 --distance 52000",
        "replay aurora.csv --fleet fleet.toml",
        "replay engine.csv bridge.nmea --ship aurora --fleet fleet.toml --window month --format csv",
        "serve --fleet fleet.toml --data store",
        "serve --fleet fleet.toml --data store --models models --influx-url http://localhost:8086 --influx-bucket cii",
        "plan aurora.csv --fleet fleet.toml --speed 11.5 --clean-hull",
        "plan aurora.csv --fleet fleet.toml --waypoint 48.5,-5.8,12 --waypoint 36.9,-9.4",
        "why aurora.csv --fleet fleet.toml",
        "why --data store --fleet fleet.toml --period 2025-07..2025-09 --against 2025-01..2025-06",
        "backtest aurora.csv --fleet fleet.toml",
        "voyages aurora.csv --fleet fleet.toml",
        "voyages cases aurora.csv --fleet fleet.toml --docking 2025-05-20",
        "voyages compare aurora.csv --fleet fleet.toml --after 2025-07-01",
        "voyages compare trial.csv --value eeni --group trim --baseline off",
        "report aurora.csv --fleet fleet.toml --year 2025 --out aurora-2025.html",
        "review aurora.csv --fleet fleet.toml",
        "review --data store --fleet fleet.toml --year 2025 --format csv",
        "simulate --out logs --year 2025",
        "train aurora.csv --logs --fleet fleet.toml --target fuel_t --algorithm best --out models/fuel.onnx",
        "train days.csv --target cii --features speed_kn,draft_m --algorithm ridge --out cii.onnx",
        "explore aurora.csv --logs --fleet fleet.toml --out aurora.html",
        "predict days.csv --model cii.onnx",
        "predict --model cii.onnx --set speed_kn=14 --set draft_m=9.5 --year 2026",
        "model check new.onnx --fleet fleet.toml",
        "model list --data store",
        "sisters ships.csv --id name --features dwt,length,power,speed",
        "test-message --smtp-url smtp://localhost:587 --mail-from cii@example.com --mail-to fleet@example.com",
    ];

    public override bool ClearsParseErrors => help.ClearsParseErrors;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = help.Invoke(parseResult);
        var text = parseResult.InvocationConfiguration.Output;
        var words = string.Concat(parseResult.Tokens.Where(token => token.Type is TokenType.Command)
            .Select(token => $"{token.Value} "));
        var own = words is ""
            ? All.DistinctBy(example => example.Split(' ')[0]).Take(5)
            : All.Where(example => $"{example} ".StartsWith(words, StringComparison.Ordinal));
        text.WriteLine(string.Join("\n  ciistream ", own.Prepend("Examples:")));
        return exitCode;
    }
}
