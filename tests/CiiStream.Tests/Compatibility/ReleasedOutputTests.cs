using CiiStream.Tests.Support;

namespace CiiStream.Tests.Compatibility;

public sealed class ReleasedOutputTests(SampleLogs logs) : IClassFixture<SampleLogs>, IDisposable
{
    private readonly TempFolder _scratch = new();
    private readonly Surface _surface = new();

    private static string[] Ship => ["--fleet", SampleLogs.Fleet, "--ship", "puffin"];

    private string[] Logs => [logs.Hours, logs.Minutes, .. Ship];

    private string[] ScoredLogs => [.. Logs, "--models", SampleLogs.Models];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Fleet_file_with_every_released_key_is_accepted_where_an_unknown_key_is_not()
    {
        var misspelt = _scratch.Write("fleet.toml", File.ReadAllText(SampleLogs.Fleet).Replace("fi_vse", "fi_sve"));

        Assert.Equal("puffin", CliRunner.Json(["replay", logs.Minutes, .. Ship])[0].Text("ship"));
        Assert.Contains("\"fi_sve\" is not a known key", CliRunner.Refusal("replay", logs.Minutes, "--fleet", misspelt));
    }

    [Fact]
    public void Results_from_logs_keep_their_keys_and_columns()
    {
        foreach (var window in SampleLogs.Windows)
        {
            Observe($"replay --window {window}", ["replay", .. ScoredLogs, "--window", window]);
        }

        var table = _scratch.Write("trial.csv", "eeni,trim\n10,off\n11,off\n10.5,off\n9,on\n9.6,on\n9.2,on\n");
        Observe("rate", "rate --type tanker --dwt 50000 --year 2025 --fuel hfo=5000 --distance 60000".Split(' '));
        Observe("plan", ["plan", .. ScoredLogs, "--speed", "15"]);
        Observe("plan --waypoint", ["plan", .. ScoredLogs, "--waypoint", "48.5,-5.8,15", "--waypoint", "43.2,-10"]);
        Observe("report", ["report", .. Logs, "--bunkers", logs.Bunkers]);
        Observe("backtest", ["backtest", logs.WholeYear, .. Ship]);
        Observe("voyages", ["voyages", .. Logs]);
        Observe("voyages cases", ["voyages", "cases", .. Logs]);
        Observe("voyages compare", ["voyages", "compare", .. Logs, "--after", "2025-03-01"]);
        Observe("voyages compare TABLE", "voyages", "compare", table, "--value", "eeni", "--group", "trim", "--baseline", "off");
        Observe("simulate", "simulate", "--out", _scratch.PathOf("logs"), "--from", "2025-01-01", "--until", "2025-01-08");

        _surface.AssertKeeps("log-output.txt");
    }

    [Fact]
    public void Results_about_models_keep_their_keys_and_columns()
    {
        var model = _scratch.PathOf("ridge.onnx");
        var days = _scratch.Write("days.csv", CliRunner.Run(["replay", .. Logs, "--format", "csv"]).Out);
        var ships = _scratch.Write("ships.csv", "name,dwt,length\na,10,100\nb,11,104\nc,12,103\nd,50,200\ne,52,207\nf,55,\n");

        Observe("train", ["train", .. Logs, "--logs", "--features", "speed_kn,draft_m", "--out", model]);
        Observe("predict TABLE", ["predict", days, "--model", model, .. Ship]);
        Observe("predict --set", ["predict", "--model", model, "--set", "speed_kn=16", "--set", "draft_m=7", .. Ship]);
        Observe("model check", "model", "check", model, "--fleet", SampleLogs.Fleet);
        Observe("model list", "model", "list", "--models", SampleLogs.Models, "--fleet", SampleLogs.Fleet);
        Observe("sisters", "sisters", ships, "--features", "dwt,length", "--groups", "2");

        _surface.AssertKeeps("model-output.txt");
    }

    [Fact]
    public void Replay_keeps_its_measurements_tags_and_fields()
    {
        using var influx = new ScriptedServer(_ => new(204));
        CliRunner.Json(["replay", .. ScoredLogs, "--influx-url", influx.Url, "--influx-bucket", "cii", "--influx-org", "acme"]);
        WrittenPoints.SurfaceOf(influx).AssertKeeps("replay-influxdb.txt");
    }

    private void Observe(string group, params string[] args)
    {
        _surface.AddJson($"{group} --format json", CliRunner.Json(args));

        var csv = CliRunner.Run([.. args, "--format", "csv"]);
        Assert.True(csv.ExitCode == 0, csv.Error);
        _surface.Add($"{group} --format csv", new StringReader(csv.Out).ReadLine()!.Split(','));
    }
}
