using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Logs;

/// <summary>Counts a table's rows by outcome.</summary>
internal sealed class RowCounts
{
    public const int MaxListed = 100;

    private readonly List<string> _refusals = [];

    public int Used { get; set; }

    public int Skipped { get; private set; }

    /// <summary>Valid sentences and AIS rows that are not needed, such as those of other ships.</summary>
    public int PassedOver { get; set; }

    /// <summary>Signal cells that held text, and were taken as missing.</summary>
    public int UnreadableCells { get; private set; }

    public string? FirstUnreadableCell { get; private set; }

    /// <summary>The layout's fuel and signal columns that no JSON object had. They were taken as missing.</summary>
    public IReadOnlyList<string> AbsentColumns { get; set; } = [];

    public SwappedDates Dates { get; } = new();

    /// <summary>Why the clock of an NMEA stream looks wrong.</summary>
    public string? ClockWarning { get; set; }

    /// <summary>Doubts about the times of rows that were used.</summary>
    public IReadOnlyList<string> Warnings => [.. new[] { ClockWarning, Dates.Warning }.OfType<string>()];

    /// <summary>What the rows of a Bunker Report say; null for any other table.</summary>
    public IReadOnlyList<DeliveryNote>? DeliveryNotes { get; init; }

    /// <summary>The times of a batch's skipped rows that will count once a Bunker Report gives their grades.</summary>
    public List<DateTime> AwaitingNotes { get; } = [];

    /// <summary>Whether any row counts, now or with a later Bunker Report.</summary>
    public bool HasAnyToKeep => Used > 0 || AwaitingNotes.Count > 0;

    /// <summary>Why the first rows were skipped, each with its place.</summary>
    public IReadOnlyList<string> Refusals => _refusals;

    public void Skip(string refusal)
    {
        if (Skipped < MaxListed)
        {
            _refusals.Add(refusal);
        }

        Skipped++;
    }

    public void NoteUnreadable(string cell)
    {
        UnreadableCells++;
        FirstUnreadableCell ??= cell;
    }
}
