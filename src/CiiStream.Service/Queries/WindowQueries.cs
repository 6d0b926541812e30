using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Queries;

/// <summary>Stored windows with the fields that <c>replay</c> prints. A reader sees what was delivered before it asked.</summary>
internal sealed class WindowQueries(Store store, Fleet fleet, Backlog backlog, WindowRows rows, TimeProvider clock)
{
    /// <summary>Oldest first. <c>Next</c> is the start of the first window that did not fit; null if all did.</summary>
    public async Task<(List<Field[]> Windows, DateTime? Next)> WindowsAsync(Ship ship, Period period, TimeRange starts, int limit)
    {
        var isLiveView = period is Period.Minute && store.Read(db => db.RecordOf(ship.Id)).IsRecomputing;
        await (isLiveView ? backlog.LiveSettledAsync(ship) : backlog.SettledAsync(ship));
        var (record, found) = store.Read(db =>
            (db.RecordOf(ship.Id), db.Rows(ship.Id, Series.Of(period), starts).Take(limit + 1).ToList()));
        return ([.. found.Take(limit).Select(row => Fields(ship, period, row, record))], found.ElementAtOrDefault(limit)?.Start);
    }

    /// <summary>The latest year window of each ship that has one, in the fleet file's order, and whether it is running.</summary>
    public async Task<List<Field[]>> FleetAsync()
    {
        await backlog.SettledAsync();
        var now = clock.GetUtcNow().UtcDateTime;
        return store.Read(db =>
        {
            var records = db.ShipRecords();
            return fleet.Ships.Select(ship =>
                (Ship: ship, Years: db.LatestRows(ship.Id, Series.Of(Period.Year)).Take(2).ToList()))
                .Where(each => each.Years.Count > 0)
                .Select(each => (Field[])
                [
                    .. Fields(each.Ship, Period.Year, each.Years[0], records[each.Ship.Id]),
                    new("year_status", each.Years[0].StatusAt(now).Name()),
                    new("last_year_rating", RatingOfYearBefore(each.Years)),
                ])
                .ToList();
        });
    }

    /// <summary>The ships of the fleet file whose results still come in part from an earlier release or fleet file.</summary>
    public List<Ship> Recomputing() => [.. store.Read(db => db.RecomputingShips()).Select(fleet.Find).OfType<Ship>()];

    private static string? RatingOfYearBefore(List<Row> newestFirst) =>
        newestFirst is [var latest, var before] && before.Start.Year == latest.Start.Year - 1 ? before["rating"].Text : null;

    // frozen_until and state are absent where they do not apply, so that all other windows equal replay's.
    private Field[] Fields(Ship ship, Period period, Row row, ShipRecord record) =>
    [
        new("ship", ship.Id),
        new("start", row.Start),
        .. rows.Fields.Of(period).Select(column => column.Name)
            .Select((name, i) => new Field(name, row.Names.ElementAtOrDefault(i) == name ? row.Values[i] : row[name])),
        .. row.Start < record.Horizon ? [new Field("frozen_until", record.Horizon)] : Array.Empty<Field>(),
        .. record.IsRecomputing ? [new Field("state", "recomputing")] : Array.Empty<Field>(),
    ];
}
