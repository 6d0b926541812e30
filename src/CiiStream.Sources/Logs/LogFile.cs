using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>A log on disk, surveyed and ready to be streamed.</summary>
internal sealed class LogFile
{
    private readonly Fleet _fleet;
    private readonly Ship? _named;
    private readonly IReadOnlyList<Layout> _layouts;
    private readonly byte[]? _inMemory;
    private readonly BatchFormat _format;
    private readonly NmeaShipResolver _shipResolver;
    private JsonColumns? _keys;
    private long _bytesRead;

    /// <exception cref="Core.InputException">The file cannot be understood.</exception>
    public LogFile(string path, Fleet fleet, Ship? named)
    {
        Path = path;
        _fleet = fleet;
        _named = named;
        _layouts = named is null ? fleet.Layouts : fleet.LayoutsOf(named);
        _shipResolver = named is null ? new(fleet, fleet.FindOwnerOf(path)) : NmeaShipResolver.Only(fleet, named);
        using var bytes = Unpacking.Open(path, path, _layouts);
        Length = bytes.Length;
        _inMemory = (bytes as MemoryStream)?.ToArray();
        _format = BatchFormats.Detect(bytes, path);
        using var table = _format is BatchFormat.Csv ? new CsvReader(bytes, path, _layouts) : null;
        var bunkers = ReadBunkerReport(table);
        Rows = bunkers ?? new();
        Survey = bunkers is not null ? new(new Dictionary<string, TimeExtent>(), null)
            : (table is null ? null : LogSurvey.OfSorted(table, bytes, fleet, named)) ?? LogSurvey.Of(OpenTable, fleet, named);
    }

    public delegate void ReadingHandler(Ship ship, ref Reading reading);

    public string Path { get; }

    /// <summary>Of two versions of a report, the one in the file with the higher number is the later.</summary>
    public int Number { get; init; }

    public long Length { get; }

    /// <summary>May be read from another thread.</summary>
    public long BytesRead => Volatile.Read(ref _bytesRead);

    public LogSurvey Survey { get; }

    public RowCounts Rows { get; }

    /// <summary>It has no readings. Its rows have been read already, into <see cref="RowCounts.DeliveryNotes"/>.</summary>
    public bool IsBunkerReport => Rows.DeliveryNotes is not null;

    /// <summary>The notes of the Bunker Reports that are read together with this log.</summary>
    public IReadOnlyList<DeliveryNote> Notes { get; set; } = [];

    /// <summary>Gives each usable row, in the file's order.</summary>
    public void Read(ReadingHandler onReading, CancellationToken cancel)
    {
        if (IsBunkerReport)
        {
            Volatile.Write(ref _bytesRead, Length);
            return;
        }

        var bytes = Open();
        using var table = _format.Open(bytes, Path, _layouts, Keys, _shipResolver);
        var owners = new RowShipResolver(table, _fleet, _named);
        var readers = new LayoutReaders(table, _fleet, Survey) { Notes = Notes };
        Action<string> onUnreadable = Rows.NoteUnreadable;
        var reading = default(Reading);
        for (var row = 0; table.MoveNext(); row++)
        {
            var ship = owners.Find(out var refusal);
            if (ship is not null)
            {
                refusal = readers.For(ship).Read(ref reading, onUnreadable);
            }

            if (refusal is not null)
            {
                Rows.Skip(refusal);
            }
            else if (ship is not null)
            {
                Rows.Used++;
                Rows.Dates.Note(reading.Time);
                reading.ArrivalRank = ArrivalOrder.Rank(Number, row, Survey.IsNewestFirst(ship));
                onReading(ship, ref reading);
            }

            if (row % 4096 == 0)
            {
                cancel.ThrowIfCancellationRequested();
                Volatile.Write(ref _bytesRead, bytes.Position);
            }
        }

        Rows.PassedOver = owners.PassedOver;
        Rows.ClockWarning = (table as NmeaReader)?.Warning;
        Volatile.Write(ref _bytesRead, Length);
    }

    private RowCounts? ReadBunkerReport(CsvReader? csv)
    {
        using var json = _format is BatchFormat.Json or BatchFormat.Ndjson ? OpenTable() : null;
        return (csv ?? json) is { } table ? BunkerReport.Read(table, _fleet, _named) : null;
    }

    private TableReader OpenTable() => _format.Open(Open(), Path, _layouts, Keys, _shipResolver);

    private JsonColumns Keys() => _keys ??= _format.Keys(Open(), Path, _fleet.Layouts);

    private Stream Open() =>
        _inMemory is null ? Unpacking.Open(Path, Path, _layouts) : new MemoryStream(_inMemory, writable: false);
}
