using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Compute;
using CiiStream.Service.Scoring;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace CiiStream.Tests.Service;

public sealed class StoreTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    private string StorePath => _scratch.PathOf(Store.FileName);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("PRAGMA user_version = 1000", "Upgrade CiiStream")]
    [InlineData("PRAGMA application_id = 7", "not a CiiStream store")]
    public void Store_of_a_later_release_or_another_program_is_refused_untouched(string change, string words)
    {
        Store.Open(_scratch.Folder).Dispose();
        using (var db = new Session(StorePath))
        {
            db.Execute(change);
        }

        var before = File.ReadAllBytes(StorePath);

        Assert.Contains(words, Assert.Throws<InputException>(() => Store.Open(_scratch.Folder)).Message);
        Assert.Equal(before, File.ReadAllBytes(StorePath));
    }

    [Theory]
    [InlineData(0, "it has 0 bytes")]
    [InlineData(60, "is damaged")]
    [InlineData(20_480, "is damaged")]
    public void Store_that_is_cut_short_is_refused_untouched_by_the_service_and_by_commands(int length, string words)
    {
        Store.Open(_scratch.Folder).Dispose();
        var cut = File.ReadAllBytes(StorePath)[..length];
        File.WriteAllBytes(StorePath, cut);

        Assert.Contains(words, Assert.Throws<InputException>(() => Store.Open(_scratch.Folder)).Message);
        Assert.Contains(words, CliRunner.Refusal("model", "list", "--data", _scratch.Folder));
        Assert.Equal(cut, File.ReadAllBytes(StorePath));
    }

    [Fact]
    public void Store_with_a_damaged_page_is_refused_untouched()
    {
        Store.Open(_scratch.Folder).Dispose();
        var bytes = File.ReadAllBytes(StorePath);
        bytes.AsSpan(3 * 4096, 4096).Fill(0xAB);
        File.WriteAllBytes(StorePath, bytes);

        Assert.Contains("is damaged", Assert.Throws<InputException>(() => Store.Open(_scratch.Folder)).Message);
        Assert.Equal(bytes, File.ReadAllBytes(StorePath));
    }

    [Fact]
    public void Write_ahead_log_without_its_store_is_refused_and_kept()
    {
        var log = _scratch.Write($"{Store.FileName}-wal", "Acknowledged readings.");

        Assert.Contains("it is missing", Assert.Throws<InputException>(() => Store.Open(_scratch.Folder)).Message);
        Assert.Equal("Acknowledged readings.", File.ReadAllText(log));
    }

    [Fact]
    public void File_that_is_no_database_is_refused_untouched()
    {
        var text = new string('x', 5_000);
        _scratch.Write(Store.FileName, text);

        Assert.Contains("Restore it from a backup", Assert.Throws<InputException>(() => Store.Open(_scratch.Folder)).Message);
        Assert.Equal(text, File.ReadAllText(StorePath));
    }

    [Fact]
    public async Task Write_that_fails_leaves_nothing_and_spares_those_committed_with_it()
    {
        using var store = Store.Open(_scratch.Folder);
        using var allQueued = new ManualResetEventSlim();
        var first = store.WriteAsync(_ => allQueued.Wait(TestContext.Current.CancellationToken));
        var before = store.WriteAsync(db => db.SetSetting("before", "kept"));
        var broken = store.WriteAsync(db =>
        {
            db.SetSetting("broken", "kept");
            db.Execute("INSERT INTO setting VALUES ('broken', 'twice')");
        });
        var after = store.WriteAsync(db => db.SetSetting("after", "kept"));

        allQueued.Set();
        await Task.WhenAll(first, before, after);

        Assert.IsNotType<StoreException>(await Assert.ThrowsAnyAsync<Exception>(() => broken));
        Assert.Equal(("kept", null, "kept"), store.Read(db => (db.Setting("before"), db.Setting("broken"), db.Setting("after"))));
    }

    [Fact]
    public async Task One_ships_bad_data_or_failing_model_stops_no_other_ship()
    {
        var (good, bad) = (SampleLog.Steady(hours: 72), SampleLog.Steady(hours: 72, ship: "borealis"));
        var model = new FailingModel { FailsOn = day => day.Ship.Id == "borealis" };
        var both = good with { Fleet = good.Fleet + bad.Fleet };
        await using var service = await both.ServeAsync(_scratch, add: model.StandIn);

        await Assert.ThrowsAsync<InputException>(() => service.SendAsync("some,other\nfile,entirely", "borealis"));
        var receipt = await service.SendAsync((bad[..2].WithRows(",1000,", ",plenty,") + bad[2..]).Csv, "borealis");
        await service.SendAsync(good.Csv, "aurora");

        Assert.Equal((71, 2), (receipt.Rows.Used, receipt.Rows.Skipped));
        await good.AssertIsShownAsync(period => service.WindowsAsync(period, "aurora"));
        await service.Get<Backlog>().SettledAsync();
        Assert.Equal(["borealis"], service.Get<Processor>().Stuck);

        model.FailsOn = _ => false;
        await service.SendAsync(bad[..2].Csv, "borealis");
        await bad.AssertIsShownAsync(period => service.WindowsAsync(period, "borealis"));
        Assert.Empty(service.Get<Processor>().Stuck);
    }

    [Fact]
    public async Task Long_recomputation_that_stops_half_way_leaves_the_later_windows_readable()
    {
        var log = SampleLog.Steady(hours: 24 * 75, stepMinutes: 2);
        await using (var service = await log.ServeAsync(_scratch))
        {
            await service.SendAsync(log.Csv);
            await Eventually.HoldsAsync(() => service.Get<Backlog>().Size.Ships == 0);
        }

        var model = new FailingModel { FailsOn = day => day.Start == SampleLog.Start.AddDays(73) };
        await using var denser = await log.WithFleet("0.9", "1.0").ServeAsync(_scratch, add: model.StandIn);
        await Eventually.HoldsAsync(() => denser.Get<Processor>().Stuck.Any());

        var days = (await denser.WindowsAsync(Period.Day)).AsArray().Select(day => Math.Round(day.Number("fuel_t"), 9)).ToList();
        Assert.Equal((75, 24, 21.6), (days.Count, days[0], days[^1]));
        Assert.Single((await denser.WindowsAsync(Period.Year)).AsArray());
    }

    private sealed class FailingModel : IDayScorer
    {
        public required Predicate<Window> FailsOn { get; set; }

        public void StandIn(IServiceCollection services) => services.AddSingleton<ScorerFor>((_, _) => this);

        public DayScore? Score(Window day, Action<Notice> notify) =>
            FailsOn(day) ? throw new InvalidOperationException("A defect.") : null;
    }
}
