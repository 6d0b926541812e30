using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Logs;
using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Batches;

/// <summary>
/// Reads one ship's batches. A row must mean the same in any batch, so date order and decimal mark are never inferred from the
/// batch's other rows.
/// </summary>
internal sealed class BatchReader(Fleet fleet, Ship ship)
{
    private readonly NmeaShipResolver _shipResolver = NmeaShipResolver.Only(fleet, ship);
    private TableReader? _table;

    /// <summary>The file and line of the reading that <see cref="Read"/> is passing to its receiver.</summary>
    public string CurrentPlace() => _table!.Place();

    /// <summary>What the ship's Bunker Reports say.</summary>
    public DeliveryNotes Notes { get; set; } = DeliveryNotes.None;

    /// <summary>The layout of the source that a batch comes from; null if the batch has no columns.</summary>
    /// <exception cref="InputException">The bytes are not of that format.</exception>
    public Layout? LayoutOf(byte[] bytes, BatchFormat format, string name)
    {
        if (fleet.LayoutsOf(ship) is [var only])
        {
            return only;
        }

        using var table = OpenTable(bytes, format, name);
        return table.Header.Count == 0 ? null : fleet.LayoutOf(ship, table);
    }

    /// <summary>Receives a reading. Returns null to accept it, or the reason why its row is refused.</summary>
    public delegate string? ReadingReceiver(in Reading reading);

    /// <exception cref="InputException">The bytes are not of that format, or lack a column of the layout.</exception>
    /// <exception cref="TooLargeException">They are past one of the <see cref="BatchLimits"/>.</exception>
    public RowCounts Read(byte[] bytes, BatchFormat format, string name, ReadingReceiver take)
    {
        BatchLimits.Enforce(bytes, format, name);
        if (ReadBunkerReport(bytes, format, name) is { } bunkers)
        {
            return bunkers;
        }

        var layout = LayoutOf(bytes, format, name) ?? fleet.LayoutsOf(ship)[0];
        JsonColumns? keys = null;
        using var table = format.Open(new MemoryStream(bytes, writable: false), name, [layout], CreateKeys, _shipResolver);
        _table = table;
        table.SetDecimalMark(layout.Decimal, isPart: true);
        var owners = new RowShipResolver(table, fleet, ship);
        var rows = new RowReader(table, layout, Notes);
        var counts = new RowCounts();
        Action<string> onUnreadable = counts.NoteUnreadable;
        var reading = default(Reading);
        while (table.MoveNext())
        {
            if (owners.Find(out var refusal) is null)
            {
                if (refusal is null && owners.IsBroadcast)
                {
                    continue;
                }

                counts.Skip(refusal
                    ?? $"{table.Place()}: the row is not of {Vocabulary.Quote(ship.Id)}. Send it to its own ship.");
            }
            else if ((rows.Read(ref reading, onUnreadable) ?? WithPlace(take(reading))) is { } reason)
            {
                counts.Skip(reason);
                if (rows.RowsAwaitingNotes > counts.AwaitingNotes.Count)
                {
                    counts.AwaitingNotes.Add(reading.Time);
                }
            }
            else
            {
                counts.Used++;
                counts.Dates.Note(reading.Time);
            }
        }

        counts.AbsentColumns = keys is null || layout.IsOvd ? [] : [.. keys.Absent];
        counts.PassedOver = owners.PassedOver;
        counts.ClockWarning = (table as NmeaReader)?.Warning;
        return counts;

        JsonColumns CreateKeys()
        {
            keys = new([layout]);
            return keys;
        }

        string? WithPlace(string? reason) => reason is null ? null : $"{table.Place()}: {reason}";
    }

    private RowCounts? ReadBunkerReport(byte[] bytes, BatchFormat format, string name)
    {
        if (format is BatchFormat.Nmea || !fleet.LayoutsOf(ship).Any(layout => layout.IsOvd))
        {
            return null;
        }

        using var table = OpenTable(bytes, format, name);
        return BunkerReport.Read(table, fleet, ship);
    }

    /// <summary>The batch under the columns that it has, in whichever of the ship's layouts it is.</summary>
    private TableReader OpenTable(byte[] bytes, BatchFormat format, string name)
    {
        var layouts = fleet.LayoutsOf(ship);
        return format.Open(Open(), name, layouts, () => format.Keys(Open(), name, layouts), _shipResolver);

        MemoryStream Open() => new(bytes, writable: false);
    }
}
