using System.Text;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Logs;
using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Folders;

/// <summary>
/// Splits a watched file's rows by ship: by the folder's name, else by the ship column, else by the file's name.
/// </summary>
internal sealed class RowSplitter(Fleet fleet, string name)
{
    private readonly Ship? _folderShip =
        name.Split('/')[..^1].Select(id => fleet.Find(id)).LastOrDefault(ship => ship is not null);
    private readonly Ship? _fileShip = fleet.FindOwnerOf(name);
    private NmeaShipResolver? _nmea;

    /// <summary>The layouts that the file may be in.</summary>
    public IReadOnlyList<Layout> Layouts => _folderShip is null ? fleet.Layouts : fleet.LayoutsOf(_folderShip);

    /// <summary>Whether a row read so far may belong to a ship that is not in the fleet.</summary>
    public bool MayHaveUnknownShips { get; private set; }

    /// <summary>
    /// Groups NMEA lines into self-contained rows: each is one ship's second, with its time, or a bad line. The seconds that may
    /// still grow form one open row.
    /// </summary>
    public IEnumerable<RawRow> GroupBySecond(IEnumerable<RawRow> lines)
    {
        _nmea = new(fleet, _folderShip ?? _fileShip);
        MayHaveUnknownShips = true;
        var grouper = new SecondGrouper(_nmea);
        foreach (var (place, second) in grouper.Read(lines).Where(row => !row.Place.IsOpen))
        {
            yield return place with { Text = second?.Text ?? place.Text };
        }

        var open = grouper.Open is [var first, ..]
            ? new(string.Join('\n', grouper.Open.Select(second => second.Text)), first.Line)
            : grouper.FirstUnusableLine;
        if (open is { } last)
        {
            yield return last with { IsOpen = true };
        }
    }

    /// <summary>Each ship's rows, and the counts of the rows that belong to no ship.</summary>
    /// <exception cref="InputException">The ship of the rows cannot be determined.</exception>
    public (List<(Ship Ship, ShipBatch Parcel)> Parcels, RowCounts Refused) SplitByShip(LogExcerpt excerpt)
    {
        var all = new ShipBatch(name, [.. excerpt.Header is { } header ? LinesOf(header) : []], []);
        var refused = new RowCounts();
        all = _nmea is null ? all : all with { Format = BatchFormat.Nmea };
        all.Rows.AddRange(excerpt.Rows.SelectMany(LinesOf).Where(line => IsValid(line, all.Format, refused)));
        var batches = all.Rows switch
        {
            [] => [],
            _ when _nmea is not null => BySecond(all, _nmea),
            _ when _folderShip is not null => [(_folderShip, all)],
            _ => ByColumn(all, refused) ?? ByName(all),
        };
        return (batches, refused);
    }

    private static IEnumerable<RawRow> LinesOf(RawRow row) =>
        row.Text.Split('\n').Select((text, i) => row with { Text = text, Line = row.Line + i });

    // A line that exceeds a limit is dropped here, since it would make the whole delivery fail.
    private bool IsValid(RawRow line, BatchFormat format, RowCounts refused)
    {
        var damage = line.Damage
            ?? (format is not BatchFormat.Csv && line.Text.Contains('\0')
                ? "the line holds zero bytes, as a broken write leaves them. Send it again."
                : null)
            ?? BatchLimits.FindViolation(Encoding.UTF8.GetBytes(line.Text), format)?.Cause;
        if (damage is not null)
        {
            refused.Skip($"{name}, {line.Place}: {damage}");
        }

        return damage is null;
    }

    private List<(Ship, ShipBatch)> BySecond(ShipBatch all, NmeaShipResolver shipResolver) =>
    [
        .. from row in new SecondGrouper(shipResolver).Read(all.Rows)
           where row.Second is not null
           group row.Place with { Text = row.Second.Text } by row.Second.Ship.Id into seconds
           select (fleet.Choose(seconds.Key), all with { Rows = [.. seconds.SelectMany(LinesOf)] }),
    ];

    private List<(Ship, ShipBatch)> ByName(ShipBatch all) =>
        _fileShip is not null ? [(_fileShip, all)] : throw new InputException(
        $"{name}: nothing says whose log this is. Name the file after its ship, or put it in a folder named so. "
        + fleet.SuggestId(Path.GetFileNameWithoutExtension(name)));

    /// <summary>Null without a column of ships or of their MMSIs.</summary>
    private List<(Ship, ShipBatch)>? ByColumn(ShipBatch all, RowCounts refused)
    {
        using var table = all.Format.Open(new MemoryStream(all.Body), name, Layouts, () => new(fleet.Layouts));
        int[] columns = [.. fleet.Layouts.Select(layout => layout.ShipColumnIn(table)).OfType<int>()];

        // A JSON table reports every layout column as present, so only CSV is checked for an MMSI column.
        var mmsi = all.Format is BatchFormat.Csv ? MmsiColumn.Of(table, fleet, fleet.Ships) : null;
        MayHaveUnknownShips |= mmsi is not null;
        if (columns is [] && mmsi is null)
        {
            return null;
        }

        List<(int Start, Ship? Ship)> rows = [];
        while (table.MoveNext())
        {
            var owner = mmsi is not null && table.Damage is null ? mmsi.Owner : Owner(table, columns, all, refused);
            rows.Add((table.Line - 1 - all.Header.Count, owner));
        }

        return
        [
            .. from row in rows.Zip(rows.Skip(1).Select(next => next.Start).Append(all.Rows.Count))
               where row.First.Ship is not null
               group all.Rows[row.First.Start..row.Second] by row.First.Ship!.Id into owned
               select (fleet.Choose(owned.Key), all with { Rows = [.. owned.SelectMany(lines => lines)] }),
        ];
    }

    private Ship? Owner(TableReader table, int[] columns, ShipBatch all, RowCounts refused)
    {
        var id = table.Damage is null ? columns.Select(at => table[at].ToString()).FirstOrDefault(cell => cell != "", "") : "";
        var ship = id.Length == 0 && table.Damage is null ? _fileShip : fleet.Find(id);
        if (fleet.Ships is [{ Imo: null } only] && fleet.Layouts.Any(layout => layout.IsOvd) && ImoNumber.Parse(id) is not null)
        {
            ship = only;
        }

        if (ship is null)
        {
            MayHaveUnknownShips |= table.Damage is null;
            refused.Skip(all.WithFileLine($"{table.Place()}: {table.Damage ?? RowShipResolver.UnknownShip(id)}"));
        }

        return ship;
    }
}
