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

/// <summary>Reads one ship's batches. A row means the same in any batch, so no batch can prove how it is written.</summary>
internal sealed class BatchReader(Fleet fleet, Ship ship)
{
    private readonly Switchboard _switchboard = Switchboard.Only(fleet, ship);

    /// <summary>Which of the ship's sources a batch is from; null if it has no column to tell by.</summary>
    /// <exception cref="InputException">The bytes are not of that format.</exception>
    public Layout? LayoutOf(byte[] bytes, BatchFormat format, string name)
    {
        if (fleet.LayoutsOf(ship) is [var only])
        {
            return only;
        }

        var layouts = fleet.LayoutsOf(ship);
        using var table = format.Open(Open(), name, layouts, () => format.Keys(Open(), name, layouts), _switchboard);
        return table.Header.Count == 0 ? null : fleet.LayoutOf(ship, table);

        MemoryStream Open() => new(bytes, writable: false);
    }

    /// <summary>Takes a reading; returns null, or why its row is refused.</summary>
    public delegate string? ReadingJudge(in Reading reading);

    /// <exception cref="InputException">The bytes are not of that format, or lack a column of the layout.</exception>
    /// <exception cref="TooLargeException">They are past one of the <see cref="BatchLimits"/>.</exception>
    public RowAccount Read(byte[] bytes, BatchFormat format, string name, ReadingJudge take)
    {
        BatchLimits.Enforce(bytes, format, name);
        var layout = LayoutOf(bytes, format, name) ?? fleet.LayoutsOf(ship)[0];
        JsonColumns? keys = null;
        using var table = format.Open(
            new MemoryStream(bytes, writable: false), name, [layout], () => keys = new([layout]), _switchboard);
        table.Expect(layout.Decimal, isPart: true);
        var (owners, rows, account) = (new RowOwners(table, fleet, ship), new RowReader(table, layout), new RowAccount());
        Action<string> onUnreadable = account.NoteUnreadable;
        var reading = default(Reading);
        while (table.MoveNext())
        {
            if (owners.Find(out var refusal) is null)
            {
                if (refusal is null && owners.IsBroadcast)
                {
                    continue;
                }

                account.Skip(refusal
                    ?? $"{table.Place()}: the row is not of {Vocabulary.Quote(ship.Id)}. Send it to its own ship.");
            }
            else if ((rows.Read(ref reading, onUnreadable) ?? Placed(take(reading))) is { } reason)
            {
                account.Skip(reason);
            }
            else
            {
                account.Used++;
            }
        }

        (account.AbsentColumns, account.PassedOver) = ([.. keys?.Absent ?? []], owners.PassedOver);
        return account;

        string? Placed(string? reason) => reason is null ? null : $"{table.Place()}: {reason}";
    }
}
