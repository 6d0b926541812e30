namespace CiiStream.Storage.Sqlite;

/// <summary>
/// What must be written so that a range of a series holds the fresh rows and no others. A stored chunk whose rows are unchanged
/// stays, and so is not sent to InfluxDB again.
/// </summary>
internal sealed class RowChanges
{
    // Within InfluxDB's range of time, and around every time that a reading can have.
    private static readonly DateTime Earliest = DateTime.UnixEpoch;
    private static readonly DateTime Latest = new(2201, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly Series _series;
    private readonly List<long> _deleted = [];
    private readonly List<(Chunk Chunk, DateTime Received)> _added = [];

    // InfluxDB merges a new point with the old one, so it must delete a row that is gone or has lost a value.
    private readonly List<TimeRange> _stale = [];
    private bool _isInStaleRun;

    private RowChanges(Series series) => _series = series;

    public bool IsEmpty => _deleted.Count + _added.Count + _stale.Count == 0;

    /// <summary>Only reads the store. The fresh chunks are in order, and within the range.</summary>
    /// <remarks>Rows before <paramref name="expiredUntil"/> may be gone from the store, and still be in InfluxDB.</remarks>
    public static RowChanges Find(
        Session db, string ship, Series series, TimeRange range, List<(Chunk Chunk, DateTime Received)> fresh,
            DateTime expiredUntil)
    {
        var changes = new RowChanges(series);
        var stored = db.ChunksIn(ship, series, range);
        var hasExpired = range.From < expiredUntil;
        if (hasExpired)
        {
            changes._stale.Add(new(range.From, range.To < expiredUntil ? range.To : expiredUntil.AddMinutes(1)));
        }

        if (stored is [])
        {
            changes._added.AddRange(fresh);
            return changes;
        }

        var rows = fresh.SelectMany(each => each.Chunk.PackedRows()).ToList();
        HashSet<DateTime> unchanged = [];
        var at = 0;
        foreach (var old in stored)
        {
            var first = rows.FindIndex(at, row => row.Start >= old.Chunk.First) is >= 0 and var i ? i : rows.Count;
            at = rows.FindIndex(first, row => row.Start > old.Chunk.Last) is >= 0 and var j ? j : rows.Count;
            if (changes.Compare(old, range, rows[first..at], mayStay: !(hasExpired && old.Chunk.First <= expiredUntil)))
            {
                unchanged.UnionWith(rows[first..at].Select(row => row.Start));
            }
        }

        var received = fresh.ToDictionary(each => each.Chunk.First, each => each.Received);
        changes.AddRuns(rows, row => !unchanged.Contains(row.Start), row => received[row.Chunk.First]);
        return changes;
    }

    /// <summary>Leaves out the chunks that were received before a time.</summary>
    public void DropExpired(DateTime before) => _added.RemoveAll(each => each.Received < before);

    public void Write(Session db, string ship)
    {
        _deleted.ForEach(db.DeleteChunk);
        if (_stale.Count > 0 && _series.Measurement is not null && db.HasOutbox())
        {
            _stale.ForEach(starts => db.AddPendingDelete(
                ship, _series, new(starts.From < Earliest ? Earliest : starts.From, starts.To > Latest ? Latest : starts.To)));
        }

        _added.ForEach(each => db.AddChunk(ship, each.Chunk, each.Received));
    }

    private static bool Loses(Row old, Row fresh)
    {
        var isAlike = old.Names.SequenceEqual(fresh.Names);
        return old.Values.Where((value, i) => !value.IsMissing && (isAlike ? fresh.Values[i] : fresh[old.Names[i]]).IsMissing)
            .Any();
    }

    /// <summary>True if the stored chunk stays. The fresh rows are those from its first row to its last.</summary>
    private bool Compare(StoredChunk stored, TimeRange range, List<PackedRow> fresh, bool mayStay)
    {
        var all = stored.Chunk.PackedRows();
        var inside = all.FindAll(row => range.Contains(row.Start));
        var isAlike = fresh is [] || stored.Chunk.Names.SequenceEqual(fresh[0].Chunk.Names);
        if (mayStay && isAlike && inside.Count == fresh.Count
            && inside.Zip(fresh).All(pair => pair.First.HasSameValues(pair.Second)))
        {
            _isInStaleRun = false;
            return true;
        }

        _deleted.Add(stored.Id);
        AddRuns(all, row => !range.Contains(row.Start), _ => stored.Received);
        var successors = fresh.ToDictionary(row => row.Start);
        foreach (var row in _series.Measurement is null ? [] : inside)
        {
            var successor = successors.GetValueOrDefault(row.Start);
            var isStale = successor is null
                || (!(isAlike && row.HasSameValues(successor)) && Loses(row.Unpack(), successor.Unpack()));

            // A day that stays is deleted alone, so that a dashboard never lacks more than one.
            NoteStale(row.Start, isStale, mayJoin: successor is null || _series.IsShort);
        }

        return false;
    }

    private void NoteStale(DateTime start, bool isStale, bool mayJoin)
    {
        if (isStale && _isInStaleRun && mayJoin)
        {
            _stale[^1] = _stale[^1] with { To = start.AddSeconds(1) };
        }
        else if (isStale)
        {
            _stale.Add(new(start, start.AddSeconds(1)));
        }

        _isInStaleRun = isStale && mayJoin;
    }

    // Each run of chosen rows of one chunk becomes a chunk.
    private void AddRuns(List<PackedRow> rows, Func<PackedRow, bool> isChosen, Func<PackedRow, DateTime> received)
    {
        for (var first = 0; first < rows.Count; first++)
        {
            if (!isChosen(rows[first]))
            {
                continue;
            }

            var last = first;
            while (last + 1 < rows.Count && ReferenceEquals(rows[last + 1].Chunk, rows[first].Chunk) && isChosen(rows[last + 1]))
            {
                last++;
            }

            _added.Add((rows[first].Chunk.Part(rows[first], rows[last], last - first + 1), received(rows[first])));
            first = last;
        }
    }
}
