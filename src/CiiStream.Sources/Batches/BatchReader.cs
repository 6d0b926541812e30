using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Logs;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Batches;

/// <summary>The names are stored in the journal.</summary>
internal enum BatchFormat
{
    Csv,

    /// <summary>An object, an array of objects, or an ISO 19848 time-series package.</summary>
    Json,
    Ndjson,
}

/// <summary>Reads one ship's batches. A row means the same in any batch, so no batch can prove a date order.</summary>
internal sealed class BatchReader(Fleet fleet, Ship ship)
{
    private readonly Layout _layout = fleet.LayoutOf(ship);

    /// <summary>Takes a reading; returns null, or why its row is refused.</summary>
    public delegate string? ReadingJudge(in Reading reading);

    /// <exception cref="InputException">The bytes are not of that format, or lack a column of the layout.</exception>
    public RowAccount Read(byte[] bytes, BatchFormat format, string name, ReadingJudge take)
    {
        using var table = Open(bytes, format, name);
        var (owners, rows, account) = (new RowOwners(table, fleet, ship), new RowReader(table, _layout), new RowAccount());
        Action<string> onUnreadable = account.NoteUnreadable;
        while (table.MoveNext())
        {
            if (owners.Find(out var refusal) is null)
            {
                account.Skip(refusal ?? $"{table.Place()}: the row is not of {Vocabulary.Quote(ship.Id)}. Send it to its own ship.");
            }
            else if ((rows.Read(out var reading, onUnreadable) ?? Placed(take(reading))) is { } reason)
            {
                account.Skip(reason);
            }
            else
            {
                account.Used++;
            }
        }

        return account;

        string? Placed(string? reason) => reason is null ? null : $"{table.Place()}: {reason}";
    }

    private static CsvReader Open(byte[] bytes, BatchFormat format, string name) => format switch
    {
        BatchFormat.Csv => new CsvReader(new MemoryStream(bytes, writable: false), name),
        _ => throw new InputException($"{name}: send it as CSV."),
    };
}
