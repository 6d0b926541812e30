using CiiStream.Core;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service;

public sealed class CorrectionTests : IDisposable
{
    private static readonly TimeRange SecondDay = new(SampleLog.Start.AddHours(24), SampleLog.Start.AddHours(48));

    private readonly TempFolder _scratch = new();
    private readonly SampleLog _log = SampleLog.Steady(hours: 96);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Replaced_range_holds_against_a_resend_until_the_replacement_is_withdrawn()
    {
        var mended = _log[24..48].WithRows(",1000,", ",500,");
        await using var service = await _log.ServeAsync(_scratch);
        var first = await service.SendAsync(_log.Csv);

        var replacement = await service.SendAsync(mended.Csv, replaces: SecondDay);
        var resend = await service.SendAsync(_log[20..30].Csv);

        Assert.Equal(6, resend.Superseded);
        await (_log[..24] + mended + _log[48..]).AssertIsShownAsync(service);

        await service.WithdrawAsync(replacement);

        await _log.AssertIsShownAsync(service);
        Assert.Equal(
            [(resend.Batch, null, false), (replacement.Batch, SecondDay, true), (first.Batch, null, false)],
            Record(service).Select(batch => ((long?)batch.Id, batch.Replaces, batch.Withdrawn is not null)));
    }

    [Fact]
    public async Task Later_replacement_wins_and_an_empty_one_erases()
    {
        await using var service = await _log.ServeAsync(_scratch);
        await service.SendAsync(_log.Csv);
        await service.SendAsync(_log[24..48].WithRows(",1000,", ",1500,").Csv, replaces: SecondDay);

        await service.SendAsync(_log[..0].Csv, replaces: SecondDay with { From = SampleLog.Start.AddHours(30) });

        await (_log[..24] + _log[24..30].WithRows(",1000,", ",1500,") + _log[48..]).AssertIsShownAsync(service);
    }

    [Fact]
    public async Task Replacement_with_a_row_outside_its_range_changes_nothing()
    {
        await using var service = await _log.ServeAsync(_scratch);
        await service.SendAsync(_log.Csv);

        var receipt = await service.SendAsync(_log[24..49].WithRows(",1000,", ",500,").Csv, replaces: SecondDay);

        Assert.Null(receipt.Batch);
        Assert.Contains("outside the range", Assert.Single(receipt.Rows.Refusals));
        await _log.AssertIsShownAsync(service);
    }

    [Fact]
    public async Task Withdrawn_batch_stays_on_record_and_counts_again_when_it_is_sent_again()
    {
        await using var service = await _log.ServeAsync(_scratch);
        await service.SendAsync(_log[..40].Csv);
        var wrong = await service.SendAsync(_log[40..].Csv);
        Assert.True((await service.SendAsync(_log[40..].Csv)).IsRepeat);
        await _log.AssertIsShownAsync(service);

        await service.WithdrawAsync(wrong);

        await _log[..40].AssertIsShownAsync(service);
        Assert.NotNull(Record(service).Single(batch => batch.Id == wrong.Batch).Withdrawn);
        Assert.False((await service.SendAsync(_log[40..].Csv)).IsRepeat);
        await _log.AssertIsShownAsync(service);
    }

    [Theory]
    [InlineData("density_kg_l = 0.9", "density_kg_l = 0.95")]
    [InlineData("dwt = 60000", "dwt = 70000")]
    [InlineData("time = \"time\"", "time = \"time\"\ntime_zone = \"Asia/Singapore\"")]
    [InlineData("time = \"time\"", "time = \"time\"\nmissing = [9]")]
    public async Task Changed_fleet_file_recomputes_from_the_journal(string old, string fresh)
    {
        var before = _log.WithRows("Z,", ",");
        var after = before.WithFleet(old, fresh);
        await using (var service = await before.ServeAsync(_scratch))
        {
            await service.SendAsync(before[..50].Csv);
            await service.SendAsync(before[50..].Csv);
            await before.AssertIsShownAsync(service);
        }

        await using var restarted = await after.ServeAsync(_scratch);

        Assert.NotEqual(before.Replay().Out, after.Replay().Out);
        await after.AssertIsShownAsync(restarted);
    }

    [Fact]
    public async Task Layout_with_a_new_column_keeps_and_marks_the_days_that_it_cannot_read()
    {
        var wider = _log.WithFleet("draft = ", "rpm = \"rpm\"\ndraft = ").WithRows(",9", ",9,80") with
        {
            Header = $"{_log.Header},rpm",
        };
        await using (var service = await _log.ServeAsync(_scratch))
        {
            await service.SendAsync(_log[..49].Csv);
            await service.WindowsAsync(Period.Day);
        }

        await using (var service = await wider.ServeAsync(_scratch))
        {
            await service.SendAsync(wider[49..].Csv);

            var days = (await service.WindowsAsync(Period.Day)).AsArray();
            Assert.Equal([21.6, 21.6, 21.6, 21.6], days.Select(day => Math.Round(day.Number("fuel_t"), 9)));
            Assert.Equal([true, true, true, false], days.Select(day => day!["frozen_until"] is not null));
            await Assert.ThrowsAsync<InputException>(() => service.SendAsync(wider[24..48].Csv, replaces: SecondDay));
        }

        await using var reverted = await _log.ServeAsync(_scratch);
        await _log.AssertIsShownAsync(reverted);
    }

    [Fact]
    public async Task Reading_dated_in_the_future_is_refused_and_counts_only_when_it_is_sent_in_its_time()
    {
        var clock = new SettableClock(SampleLog.Start.AddHours(40));
        await using var service = await _log.ServeAsync(_scratch, parts => parts with { Clock = clock });

        var early = await service.SendAsync(_log.Csv);

        Assert.Equal((42, 55), (early.Rows.Used, early.Rows.Skipped));
        Assert.Contains("in the future", early.Rows.Refusals[0]);
        clock.Now = SampleLog.Start.AddDays(10);
        await service.SendAsync(_log[..3].Csv);
        await _log[..42].AssertIsShownAsync(service);

        await service.SendAsync(_log.Csv);
        await _log.AssertIsShownAsync(service);
    }

    private static List<Batch> Record(ServiceCore service) =>
        service.Get<Store>().Read(db => db.BatchesBefore("aurora", long.MaxValue, 100));
}
