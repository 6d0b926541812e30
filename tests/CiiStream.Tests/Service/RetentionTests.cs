using System.Text;
using CiiStream.Core;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Compute;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Batches;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service;

public sealed class RetentionTests : IDisposable
{
    // Long after the readings, so that nothing passes by counting from their own times.
    private static readonly DateTime Received = SampleLog.Start.AddYears(5);

    private readonly TempFolder _scratch = new();
    private readonly SettableClock _clock = new(Received);
    private readonly SampleLog _minutes = SampleLog.Steady(hours: 3, stepMinutes: 1);
    private readonly SampleLog _hours = SampleLog.Steady(hours: 96);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Minutes_go_30_days_after_their_receipt_and_longer_windows_stay()
    {
        await using var service = await ServeAsync(_minutes);
        await service.SendAsync(_minutes.Csv);

        await ExpireAsync(service, days: 29.9);
        await _minutes.AssertIsShownAsync(service);

        await ExpireAsync(service, days: 30.1);
        Assert.Empty((await service.WindowsAsync(Period.Minute)).AsArray());
        Assert.Equal(3, (await service.WindowsAsync(Period.Hour)).AsArray().Count);
        Assert.Equal(_minutes.Replay().Json.ToJsonString(), (await service.WindowsAsync(Period.Day)).ToJsonString());
    }

    [Fact]
    public async Task Minutes_that_fill_a_hole_late_get_their_own_30_days()
    {
        await using var service = await ServeAsync(_minutes);
        await service.SendAsync((_minutes[..20] + _minutes[120..]).Csv);
        await ExpireAsync(service, days: 40);

        await service.SendAsync(_minutes[20..120].Csv);
        await ExpireAsync(service, days: 69);

        await _minutes.AssertIsShownAsync(service);
    }

    [Fact]
    public async Task Minutes_wait_for_influxdb_for_as_long_as_it_is_configured()
    {
        var absent = new InfluxConnection(new($"http://127.0.0.1:{Server.FreePort()}", "fleet"));
        await using (var service = await _minutes.ServeAsync(_scratch, parts => parts with { Clock = _clock, Influx = absent }))
        {
            await service.SendAsync(_minutes.Csv);
            await ExpireAsync(service, days: 40);
            await _minutes.AssertIsShownAsync(service);
        }

        await using var without = await ServeAsync(_minutes);
        await ExpireAsync(without, days: 40);
        Assert.Empty((await without.WindowsAsync(Period.Minute)).AsArray());
    }

    [Fact]
    public async Task Days_whose_batches_have_expired_are_marked_and_outlast_every_correction()
    {
        await using (var service = await ServeAsync(_hours))
        {
            var old = await service.SendAsync(_hours[..48].Csv);
            await ExpireAsync(service, days: 100);
            await service.SendAsync(_hours[48..].Csv);
            await ExpireAsync(service, days: 730.9);
            await _hours.AssertIsShownAsync(service);

            await ExpireAsync(service, days: 731.1);

            Assert.Equal([(21.6, true), (21.6, true), (21.6, false), (21.6, false)], await DaysAsync(service));
            Assert.Null(await service.WithdrawAsync(old));
            Assert.Contains("cannot be recomputed", (await service.SendAsync(_hours[5..6].Csv)).Rows.Refusals[0]);
            await Assert.ThrowsAsync<InputException>(() =>
                service.SendAsync(_hours[..0].Csv, replaces: new(SampleLog.Start, SampleLog.Start.AddDays(3))));
        }

        // The second day's last two hours are metered afresh: one reading is in the journal, and one waits in the checkpoint.
        await using var denser = await ServeAsync(_hours.WithFleet("0.9", "1.0"));
        Assert.Equal([(21.6, true), (21.8, true), (24, false), (24, false)], await DaysAsync(denser));
        Assert.Equal(91.4, (await denser.WindowsAsync(Period.Year))[0].Number("fuel_t"), 9);
    }

    [Fact]
    public async Task Import_whose_first_batch_has_expired_is_not_withdrawn_in_part()
    {
        await using var service = await ServeAsync(_hours);
        var (intake, ship) = (service.Get<Intake>(), service.Parts.Fleet.Ships[0]);
        var file = new Delivery(ship, BatchFormat.Csv, Encoding.UTF8.GetBytes(_hours[..48].Csv), "log.csv") { IsFile = true };
        var import = (await intake.AcceptAsync(file)).Import!.Value;
        await ExpireAsync(service, days: 100);
        await intake.AcceptAsync(file with { Body = Encoding.UTF8.GetBytes(_hours[48..].Csv), Import = import });
        await ExpireAsync(service, days: 731.1);

        var refusal = await Assert.ThrowsAsync<InputException>(() => intake.WithdrawImportAsync(ship, import));

        Assert.Contains("cannot be recomputed", refusal.Message);
        Assert.Equal(4, (await DaysAsync(service)).Count());
    }

    [Fact]
    public async Task Ship_whose_whole_journal_has_expired_carries_on_where_it_stopped()
    {
        await using var service = await ServeAsync(_hours);
        await service.SendAsync(_hours[..30].Csv);
        await ExpireAsync(service, days: 5_000);
        Assert.Empty(service.Get<Store>().Read(db => db.KeptBatches("aurora").ToList()));

        await service.SendAsync(_hours[60..].Csv);
        await service.WindowsAsync(Period.Day);
        await service.SendAsync(_hours[30..60].Csv);

        Assert.Equal([(21.6, true), (21.6, true), (21.6, false), (21.6, false)], await DaysAsync(service));
    }

    private static async Task<IEnumerable<(double FuelTonnes, bool IsMarked)>> DaysAsync(ServiceCore service) =>
        (await service.WindowsAsync(Period.Day)).AsArray()
            .Select(day => (Math.Round(day.Number("fuel_t"), 9), day!["frozen_until"] is not null));

    private Task<ServiceCore> ServeAsync(SampleLog log) => log.ServeAsync(_scratch, parts => parts with { Clock = _clock });

    private async Task ExpireAsync(ServiceCore service, double days)
    {
        await service.Get<Backlog>().SettledAsync();
        _clock.Now = Received.AddDays(days);
        await service.Get<RetentionWorker>().ExpireAsync(TestContext.Current.CancellationToken);
    }
}
