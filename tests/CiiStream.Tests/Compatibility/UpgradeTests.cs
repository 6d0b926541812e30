using System.Text;
using System.Text.Json.Nodes;
using CiiStream.Core.Alerts;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Queries;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Compatibility;

public sealed class UpgradeTests : IDisposable
{
    private static readonly string[] Figures = ["start", "fuel_t", "co2_t", "distance_nm", "cii", "rating", "expected_fuel_t"];

    private readonly ReleasedStore _store = new();

    public void Dispose() => _store.Dispose();

    [Fact]
    public async Task Released_store_takes_more_readings_and_equals_replay_wherever_it_has_its_journal()
    {
        await using var service = await _store.ServeAsync();
        await SendTheRestAsync(service);

        foreach (var ship in ReleasedStore.Ships)
        {
            await AssertEqualsReplayAsync(ship, period => service.WindowsAsync(period, ship));
        }
    }

    [Fact]
    public async Task Expired_days_keep_their_figures_and_the_year_that_spans_them_stays_whole()
    {
        await using var service = await _store.ServeAsync();

        foreach (var ship in ReleasedStore.Ships)
        {
            var expired = (await service.WindowsAsync(Period.Day, ship)).AsArray().Where(IsExpired).ToList();
            var year = Assert.Single((await service.WindowsAsync(Period.Year, ship)).AsArray());

            Assert.Equal(ship == "gannet" ? 0 : 24, expired.Count, tolerance: 1.0);
            Assert.Equal(
                ReleasedStore.Answers[ship]!["day"]!.AsArray().Where(IsExpired).Select(FiguresOf), expired.Select(FiguresOf));
            Assert.Equal(FiguresOf(ReleasedStore.Answers[ship]!["year"]![0]), FiguresOf(year));
        }
    }

    [Fact]
    public async Task Results_of_the_earlier_release_are_computed_again()
    {
        _store.Alter(db => db.Execute("DELETE FROM chunk WHERE ship = 'gannet'"));

        await using var service = await _store.ServeAsync();

        var days = (await service.WindowsAsync(Period.Day, "gannet")).AsArray();
        Assert.Equal(ReleasedStore.Answers["gannet"]!["day"]!.AsArray().Select(FiguresOf), days.Select(FiguresOf));
    }

    [Fact]
    public void Copy_of_the_old_store_is_kept_and_a_second_start_makes_no_other()
    {
        using (var store = Store.Open(_store.Data))
        {
            Assert.Equal(new(1, $"{_store.FilePath}.v1"), store.Upgrade);
        }

        using var copy = new Session($"{_store.FilePath}.v1");
        using var again = Store.Open(_store.Data);
        const string Content = "SELECT sum(length(body)) + (SELECT sum(length(rows)) FROM chunk) FROM batch";

        Assert.Null(again.Upgrade);
        Assert.Equal(1, copy.Integer("PRAGMA user_version"));
        Assert.Equal(again.Read(db => db.Integer(Content)), copy.Integer(Content));
    }

    [Theory]
    [InlineData("SELECT 1")]
    [InlineData("UPDATE alert SET start = start + 864000000000 WHERE NOT withdrawn AND start > 638735328000000000")]
    public async Task No_old_alert_is_announced_again_even_where_the_new_release_dates_it_otherwise(string otherRules)
    {
        _store.Alter(db => db.Execute(otherRules));
        using var receiver = new ScriptedServer(_ => new(200));
        await using var service = await _store.ServeAsync(new(receiver.Url));
        await service.Get<Backlog>().SettledAsync();

        // Each receiver goes in order, so all else has been told once this one has. Slack is new since the upgrade.
        await service.Parts.Store.WriteAsync(
            db => db.PutAlert("gannet", new(AlertKind.SensorFault, _store.Clock.Now, "The last.")));
        await Eventually.HoldsAsync(() => receiver.Requests.Count(request => request.Body.Contains("The last.")) == 2);

        Assert.Equal(2, receiver.Requests.Count);
        Assert.Equal(
            ["puffin excess_fuel", "skua off_target"],
            service.Parts.Store.Read(db => db.Query(
                $"""
                SELECT ship || ' ' || kind FROM alert JOIN alert_progress ON alert_progress.alert = id
                WHERE {AlertLog.IsOpen} AND kind IN ('excess_fuel', 'off_target') AND step = {(int)AlertStep.End} ORDER BY 1
                """,
                row => row.Text(0)).ToList()));
    }

    [Fact]
    public async Task Killing_the_process_during_the_upgrade_loses_nothing()
    {
        await using var service = Process();
        await service.KillWhenAsync(() => File.Exists($"{_store.FilePath}.v1.partial") || File.Exists($"{_store.FilePath}.v1"));
        await service.KillWhenAsync(() => File.Exists($"{_store.FilePath}.v1"));
        await service.KillWhenAsync(() => new FileInfo($"{_store.FilePath}-wal") is { Exists: true, Length: > 300_000 });
        await service.StartAsync();

        foreach (var ship in ReleasedStore.Ships)
        {
            foreach (var rows in ReleasedStore.LaterRows(ship))
            {
                (await service.PostAsync(ship, rows)).EnsureSuccessStatusCode();
            }

            await AssertEqualsReplayAsync(ship, async period => await service.WindowsAsync(ship, $"{period}"));
        }

        Assert.Equal("""{"status":"ok","failing":[]}""", (await service.GetAsync("/healthz")).ToJsonString());
    }

    [Theory]
    [InlineData("\"Year\":", "\"Annual\":")]
    [InlineData("\"Open\":", "\"Current\":")]
    [InlineData("\"fuel_t\":", "\"fuel\":")]
    [InlineData("\"Advice\":{", "\"Advice\":[")]
    public async Task Checkpoint_that_cannot_be_read_is_rebuilt_from_the_journal(string old, string damaged)
    {
        double projected;
        await using (var upgraded = await _store.ServeAsync())
        {
            projected = (await upgraded.WindowsAsync(Period.Year, "skua"))[0].Number("projected_cii");
            await upgraded.Get<Backlog>().SettledAsync();
        }

        DamageCheckpoints("until > (SELECT horizon FROM ship WHERE id = ship)", old, damaged);
        await using var service = await _store.ServeAsync();
        var plan = await service.Get<PlanService>().EvaluateAsync(service.Parts.Fleet.Choose("skua"), new Plan());
        await SendTheRestAsync(service);

        Assert.Equal(projected, plan.Planned.Cii, 9);
        await AssertEqualsReplayAsync("puffin", period => service.WindowsAsync(period, "puffin"));
        await AssertEqualsReplayAsync("gannet", period => service.WindowsAsync(period, "gannet"));
    }

    [Fact]
    public async Task State_that_cannot_be_read_or_rebuilt_keeps_the_old_figures_and_is_shown_everywhere()
    {
        DamageCheckpoints("ship = 'skua'", "\"Year\":", "\"Annual\":");
        await using var service = await Process().StartAsync();

        var year = (await service.GetAsync("/api/v1/fleet")).AsArray().Single(each => each.Text("ship") == "skua");

        Assert.Equal(FiguresOf(ReleasedStore.Answers["skua"]!["year"]![0]), FiguresOf(year));
        Assert.Equal("recomputing", year.Text("state"));
        Assert.Equal(
            """{"status":"degraded","failing":["results"],"recomputing":1}""",
            (await service.GetAsync("/healthz")).ToJsonString());
        Assert.Contains("ciistream_ships_recomputing 1", await service.Http.GetStringAsync("/metrics"));
        Assert.Contains("being recomputed", await service.Http.GetStringAsync("/ships/skua"));
        Assert.DoesNotContain("being recomputed", await service.Http.GetStringAsync("/ships/tern"));
        Assert.Contains("The stored state of skua at 2025-01-25T00:00:00Z cannot be read", service.Error);
        Assert.Contains("upgraded from version 1", service.Error);
    }

    [Fact]
    public void Commands_read_an_old_store_as_it_is_and_say_so()
    {
        var before = File.ReadAllBytes(_store.FilePath);

        var models = CliRunner.Json("model", "list", "--data", _store.Data).AsArray();
        var training = CliRunner.Run(
            "train", "--data", _store.Data, "--fleet", ReleasedStore.Fleet, "--ship", "puffin", "--target", "fuel_t",
            "--algorithm", "ridge", "--out", Path.Combine(_store.Data, "fuel.onnx"));

        Assert.Equal(["live", "live", "shadow"], models.Select(model => model.Text("state")));
        Assert.True(training.ExitCode == 0, training.Error);
        Assert.Contains("from an earlier release", training.Error);
        Assert.Equal(before, File.ReadAllBytes(_store.FilePath));
    }

    private static bool IsExpired(JsonNode? window) => window!["frozen_until"] is { } until
        && window["start"]!.GetValue<string>()[..10] != until.GetValue<string>()[..10];

    private static string FiguresOf(JsonNode? window) => string.Join(' ', Figures.Select(field =>
        window![field] is JsonValue value && value.TryGetValue<double>(out var number) ? $"{number:G6}" : $"{window[field]}"));

    // The year is compared although it starts in expired time: its sums so far are in the checkpoint.
    private static async Task AssertEqualsReplayAsync(string ship, Func<Period, Task<JsonNode>> served)
    {
        foreach (var period in new[] { Period.Hour, Period.Day, Period.Week, Period.Month, Period.Year })
        {
            var shown = (await served(period)).AsArray().Where(window => period is Period.Year || window!["frozen_until"] is null)
                .ToList();
            var replayed = ReleasedStore.Replay(ship, $"{period}").TakeLast(shown.Count);

            Assert.True(shown.Count > 0 || period is Period.Hour);
            foreach (var (expected, actual) in replayed.Zip(shown))
            {
                // The release raised skua's off_target in days that have expired. It stays open, and a replay
                // raises it on 11 February.
                if ((ship, period) is ("skua", Period.Day) && string.CompareOrdinal(actual.Text("start"), "2025-02-11") < 0)
                {
                    expected!["alerts"]!.AsArray().Insert(0, (JsonNode)"off_target");
                }

                Assert.All(expected!.AsObject(), field => Assert.True(
                    WindowAssert.AreClose(field.Value, actual![field.Key]),
                    $"{ship}, {period} {actual["start"]}: {actual[field.Key]}"));
            }
        }
    }

    private ServiceProcess Process() => new(
        "serve", "--fleet", ReleasedStore.Fleet, "--data", _store.Data, "--models", ReleasedStore.Models,
        "--keep-journal-days", "36500");

    private async Task SendTheRestAsync(ServiceCore service)
    {
        _store.Clock.Now = _store.Clock.Now.AddDays(16);
        foreach (var ship in ReleasedStore.Ships)
        {
            foreach (var rows in ReleasedStore.LaterRows(ship))
            {
                Assert.Equal(0, (await service.SendAsync(rows, ship)).Rows.Skipped);
            }
        }
    }

    private void DamageCheckpoints(string which, string old, string damaged) => _store.Alter(db =>
    {
        var columns = db.Query(
            "SELECT name FROM pragma_table_info('checkpoint') WHERE type = 'BLOB'", row => row.Text(0)).ToList();
        var stored = columns.SelectMany(column => db.Query(
            $"SELECT rowid, {column} FROM checkpoint WHERE {column} IS NOT NULL AND {which}",
            row => (Id: row.Integer(0), Column: column, Json: Encoding.UTF8.GetString(Packing.Unpack(row.Bytes(1)))))).ToList();
        Assert.Contains(stored, checkpoint => checkpoint.Json.Contains(old));
        foreach (var (id, column, json) in stored)
        {
            db.Execute(
                $"UPDATE checkpoint SET {column} = $2 WHERE rowid = $1",
                id, Packing.Pack(Encoding.UTF8.GetBytes(json.Replace(old, damaged))));
        }
    });
}
