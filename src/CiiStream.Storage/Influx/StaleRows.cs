namespace CiiStream.Storage.Influx;

/// <summary>Finds what overwriting would leave behind in InfluxDB: a row that is gone, or a value that a row has lost.</summary>
internal static class StaleRows
{
    // Within InfluxDB's range of time, and around every time that a reading can have.
    private static readonly DateTime Earliest = DateTime.UnixEpoch;
    private static readonly DateTime Latest = new(2201, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The start of the first such row; null if there is none. Both lists are oldest first.</summary>
    public static DateTime? First(IEnumerable<Row> old, IEnumerable<Row> fresh)
    {
        using var successors = fresh.GetEnumerator();
        var hasSuccessor = successors.MoveNext();
        foreach (var row in old)
        {
            while (hasSuccessor && successors.Current.Start < row.Start)
            {
                hasSuccessor = successors.MoveNext();
            }

            if (!hasSuccessor || successors.Current.Start != row.Start || Loses(row, successors.Current))
            {
                return row.Start;
            }
        }

        return null;
    }

    public static TimeRange From(DateTime start) => new(start < Earliest ? Earliest : start, Latest);

    private static bool Loses(Row old, Row fresh)
    {
        var isAlike = old.Names.SequenceEqual(fresh.Names);
        return old.Values.Where((value, i) => !value.IsMissing && (isAlike ? fresh.Values[i] : fresh[old.Names[i]]).IsMissing)
            .Any();
    }
}
