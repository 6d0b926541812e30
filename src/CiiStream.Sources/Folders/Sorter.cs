using System.Text;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Logs;
using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Folders;

/// <summary>Parts a watched file's rows by ship: its folder's, else by the ship column, else by the file's name.</summary>
internal sealed class Sorter(Fleet fleet, string name)
{
    private readonly Ship? _ofFolder = name.Split('/')[..^1].Select(id => fleet.Find(id)).LastOrDefault(ship => ship is not null);
    private readonly Ship? _ofName = fleet.FindOwnerOf(name);
    private Switchboard? _nmea;

    /// <summary>Those that the file may be in.</summary>
    public IReadOnlyList<Layout> Layouts => _ofFolder is null ? fleet.Layouts : fleet.LayoutsOf(_ofFolder);

    /// <summary>Some row so far may have been of a ship that the fleet lacks.</summary>
    public bool HasStrays { get; private set; }

    /// <summary>
    /// Makes rows of NMEA that need no other row: each is a ship's second, with its time, or a bad line. The seconds that
    /// may yet grow are one open row.
    /// </summary>
    public IEnumerable<RawRow> Collate(IEnumerable<RawRow> lines)
    {
        (_nmea, HasStrays) = (new(fleet, _ofFolder ?? _ofName), true);
        var collator = new Collator(_nmea);
        foreach (var (place, second) in collator.Read(lines).Where(row => !row.Place.IsOpen))
        {
            yield return place with { Text = second?.Text ?? place.Text };
        }

        var open = collator.Open is [var first, ..]
            ? new(string.Join('\n', collator.Open.Select(second => second.Text)), first.Line)
            : collator.Hindrance;
        if (open is { } last)
        {
            yield return last with { IsOpen = true };
        }
    }

    /// <summary>Each ship's rows, and the account of those that went to none.</summary>
    /// <exception cref="InputException">Nothing says whose the rows are.</exception>
    public (List<(Ship Ship, Parcel Parcel)> Parcels, RowAccount Refused) Sort(Excerpt excerpt)
    {
        var (all, refused) = (new Parcel(name, [.. excerpt.Header is { } header ? LinesOf(header) : []], []), new RowAccount());
        all = _nmea is null ? all : all with { Format = BatchFormat.Nmea };
        all.Rows.AddRange(excerpt.Rows.SelectMany(LinesOf).Where(line => IsSound(line, all.Format, refused)));
        var parcels = all.Rows is [] ? []
            : _nmea is not null ? BySecond(all, _nmea)
            : _ofFolder is not null ? [(_ofFolder, all)]
            : ByColumn(all, refused) ?? ByName(all);
        return (parcels, refused);
    }

    private static IEnumerable<RawRow> LinesOf(RawRow row) =>
        row.Text.Split('\n').Select((text, i) => row with { Text = text, Line = row.Line + i });

    // In a delivery, a line past a limit would cost the others too.
    private bool IsSound(RawRow line, BatchFormat format, RowAccount refused)
    {
        var damage = line.Damage
            ?? (format is not BatchFormat.Csv && line.Text.Contains('\0')
                ? "the line holds zero bytes, as a broken write leaves them. Send it again."
                : null)
            ?? BatchLimits.Excess(Encoding.UTF8.GetBytes(line.Text), format)?.Cause;
        if (damage is not null)
        {
            refused.Skip($"{name}, {line.Place}: {damage}");
        }

        return damage is null;
    }

    private List<(Ship, Parcel)> BySecond(Parcel all, Switchboard switchboard) =>
    [
        .. from row in new Collator(switchboard).Read(all.Rows)
           where row.Second is not null
           group row.Place with { Text = row.Second.Text } by row.Second.Ship.Id into seconds
           select (fleet.Choose(seconds.Key), all with { Rows = [.. seconds.SelectMany(LinesOf)] }),
    ];

    private List<(Ship, Parcel)> ByName(Parcel all) => _ofName is not null ? [(_ofName, all)] : throw new InputException(
        $"{name}: nothing says whose log this is. Name the file after its ship, or put it in a folder named so. "
        + fleet.Offer(Path.GetFileNameWithoutExtension(name)));

    /// <summary>Null without a column of ships or of their MMSIs.</summary>
    private List<(Ship, Parcel)>? ByColumn(Parcel all, RowAccount refused)
    {
        using var table = all.Format.Open(new MemoryStream(all.Body), name, Layouts, () => new(fleet.Layouts));
        var column = fleet.Layouts.Select(layout => layout.ShipColumn).OfType<string>().Select(table.Find)
            .FirstOrDefault(at => at is not null);

        // JSON seems to have every column.
        var mmsi = all.Format is BatchFormat.Csv ? MmsiColumn.Of(table, fleet, fleet.Ships) : null;
        HasStrays |= mmsi is not null;
        if (column is null && mmsi is null)
        {
            return null;
        }

        List<(int Start, Ship? Ship)> rows = [];
        while (table.MoveNext())
        {
            var owner = mmsi is not null && table.Damage is null ? mmsi.Owner : Owner(table, column ?? 0, all, refused);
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

    private Ship? Owner(TableReader table, int column, Parcel all, RowAccount refused)
    {
        var id = table.Damage is null ? table[column].ToString() : "";
        var ship = id.Length == 0 && table.Damage is null ? _ofName : fleet.Find(id);
        if (ship is null)
        {
            HasStrays |= table.Damage is null;
            refused.Skip(all.InFile($"{table.Place()}: "
                + (table.Damage ?? $"the fleet file has no ship {Vocabulary.Quote(id)}. Add it, or mend the id.")));
        }

        return ship;
    }
}
