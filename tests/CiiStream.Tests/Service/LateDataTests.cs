using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Ingest;
using CiiStream.Simulation;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service;

/// <summary>Late data gives the results of a replay, and costs only the days around it.</summary>
public sealed class LateDataTests : IDisposable
{
    private const int RowsInDay = 48;

    private static readonly DateTime Start = new(2024, 11, 20, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(4)]
    public async Task Late_reading_rewrites_no_minute_of_a_later_week(int ship)
    {
        var log = SampleLog.Simulated(Scenarios.Fleet(2025)[ship], Start, days: 14, stepSeconds: 60);
        await using var service = await log.ServeAsync(_scratch);
        await service.SendAsync((log[..2_000] + log[2_001..]).Csv);
        await service.Get<Backlog>().SettledAsync();

        // Only metering these days again would bring their minutes back.
        var laterWeek = Start.AddDays(8);
        var removed = await service.Parts.Store.WriteAsync(db => db.Execute(
            "DELETE FROM chunk WHERE series = 'minute' AND first > $1 AND last < $2", laterWeek, laterWeek.AddDays(3)));
        await service.SendAsync(log[2_000..2_001].Csv);

        Assert.Equal(log.Replay().Json.ToJsonString(), (await service.WindowsAsync(Period.Day)).ToJsonString());
        Assert.Equal((2, 0), (removed, service.Parts.Store.Read(db => db.Integer(
            "SELECT count(*) FROM chunk WHERE series = 'minute' AND first > $1 AND last < $2", laterWeek,
                laterWeek.AddDays(3)))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Holes_that_are_filled_and_emptied_in_any_order_give_the_replay(int seed)
    {
        var random = new Random(seed);
        var log = SampleLog.Simulated(RandomScenario.Of(2025, seed).WithFaults(), Start, days: 100, stepSeconds: 1_800);
        var holes = Enumerable.Range(0, 6).Select(i => (i * 16 * RowsInDay) + random.Next(10 * RowsInDay))
            .Select(from => from..(from + random.Next(1, 3 * RowsInDay))).ToArray();
        await using var service = await log.ServeAsync(_scratch);
        await service.SendAsync(Without(holes).Csv);

        random.Shuffle(holes);
        List<Receipt> receipts = [];
        foreach (var hole in holes)
        {
            await service.Get<Backlog>().SettledAsync();
            receipts.Add(await service.SendAsync(log[hole].Csv));
        }

        await service.WithdrawAsync(receipts[0]);
        await Without(holes[..1]).AssertIsShownAsync(service);

        SampleLog Without(Range[] ranges) => log with
        {
            Rows = [.. log.Rows.Where((_, i) => !ranges.Any(range => i >= range.Start.Value && i < range.End.Value))],
        };
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Single_rows_that_come_a_little_behind_over_midnight_give_the_replay(int seed)
    {
        var random = new Random(seed);
        var log = SampleLog.Simulated(Scenarios.Fleet(2025)[seed], Start.AddHours(22), days: 4 / 24.0, stepSeconds: 60);
        await using var service = await log.ServeAsync(_scratch);
        foreach (var row in Enumerable.Range(0, log.Rows.Length).OrderBy(row => row + (random.Next(8) == 0 ? random.Next(6) : 0)))
        {
            await service.SendAsync(log[row..(row + 1)].Csv);
            await service.Get<Backlog>().Live.DoneAsync(service.Parts.Fleet.Ships[0], isUrgent: false);
        }

        await log.AssertIsShownAsync(service);
    }

    [Fact]
    public async Task Windows_that_are_saved_after_their_reading_are_kept_as_long_as_any()
    {
        var log = SampleLog.Simulated(Scenarios.Fleet(2025)[0], Start, days: 1 / 24.0, stepSeconds: 60);
        await using var service = await log.ServeAsync(_scratch);
        var ship = service.Parts.Fleet.Ships[0];
        for (var row = 0; row < 8; row++)
        {
            await service.SendAsync(log[row..(row + 1)].Csv);
            await service.Get<Backlog>().Live.DoneAsync(ship, isUrgent: false);
            await service.Get<Backlog>().SettledAsync();

            await service.Parts.Store.WriteAsync(db => new Retention().Expire(db, db.RecordOf(ship.Id).LastHeard!.Value));
            Assert.Equal(row, (await service.WindowsAsync(Period.Minute)).AsArray().Count);
            Assert.Equal(Math.Min(row, 1), (await service.WindowsAsync(Period.Hour)).AsArray().Count);
        }
    }

    [Fact]
    public async Task Write_of_a_delivery_is_synced_after_one_of_results()
    {
        using var store = Store.Open(_scratch.Folder);
        List<long?> levels = [];
        for (var i = 0; i < 2; i++)
        {
            await store.WriteDerivedAsync(db => levels.Add(db.Integer("PRAGMA synchronous")));
            await store.WriteAsync(db => levels.Add(db.Integer("PRAGMA synchronous")));
        }

        Assert.Equal([1, 2, 1, 2], levels);
    }
}
