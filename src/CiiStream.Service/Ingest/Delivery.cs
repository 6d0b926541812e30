using CiiStream.Core.Ships;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Logs;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Ingest;

/// <summary>Bytes for one ship, unpacked. <paramref name="Source"/> says where from, and begins messages about them.</summary>
internal sealed record Delivery(Ship Ship, BatchFormat Format, byte[] Body, string Source)
{
    public const int MaxBytes = 32 * 1024 * 1024;
    public const int MaxReadings = 500_000;

    /// <summary>The range in which these readings, which may be none, are to be the only ones.</summary>
    public TimeRange? Replaces { get; init; }

    /// <summary>The readings are to be the only ones on their own days: see <see cref="CoveredRanges"/>.</summary>
    public bool ReplacesItsDays { get; init; }

    /// <summary>The bytes are a file or a part of one, and are listed as an import.</summary>
    public bool IsFile { get; init; }

    /// <summary>The import that holds the file's earlier parts.</summary>
    public long? Import { get; init; }

    /// <summary>For senders that get no reply: keeps the bytes even if no row is usable, for a corrected layout.</summary>
    public bool IsKeptRegardless { get; init; }

    /// <summary>For bytes cut from a file: makes a message about one of their lines name its place there.</summary>
    public Func<string, string> Locate { get; init; } = message => message;
}

/// <summary>The outcome of a delivery. Without a <see cref="Batch"/> it was not stored.</summary>
internal sealed record Receipt(RowCounts Rows, BatchSummary Contents)
{
    public long? Batch { get; init; }

    /// <summary>The import that got the batch; null for a repeat, and for bytes that are of no file.</summary>
    public long? Import { get; init; }

    /// <summary>The same bytes were there already.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>Readings that lie in a replaced range, and do not count while that replacement stands.</summary>
    public int Superseded { get; init; }
}
