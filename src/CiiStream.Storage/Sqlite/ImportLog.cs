namespace CiiStream.Storage.Sqlite;

/// <summary>One ship's batches from one file. Its id is that of the first of them.</summary>
internal sealed record Import(long Id, string File, DateTime Received, BatchSummary Contents)
{
    public bool Replaces { get; init; }

    public bool IsBunkerReport { get; init; }

    /// <summary>Null while any of its batches counts.</summary>
    public DateTime? Withdrawn { get; init; }

    /// <summary>While some batches count, the contents are theirs alone.</summary>
    public static Import Of(List<Batch> batches)
    {
        var standing = batches.FindAll(batch => batch.Withdrawn is null);
        var parts = (standing.Count > 0 ? standing : batches).ConvertAll(batch => batch.Contents);
        var contents = new BatchSummary(
            parts.Sum(part => part.Readings), parts.Min(part => part.First), parts.Max(part => part.Last));
        return new(batches[0].Import!.Value, batches[0].Source, batches[0].Received, contents)
        {
            Replaces = batches[0].Replaces is not null,
            IsBunkerReport = batches[0].Format is Batch.BunkerReport,
            Withdrawn = standing.Count > 0 ? null : batches.Max(batch => batch.Withdrawn),
        };
    }
}

/// <summary>Groups the journal's batches by the file that they came from.</summary>
internal static class ImportLog
{
    /// <summary>Adds a batch to an import that still counts, or else to a new one. Gives that import's id.</summary>
    public static long AddToImport(this Session db, string ship, long batch, long? import) => db.Integer("""
        UPDATE batch SET import = coalesce(
            (SELECT import FROM batch WHERE ship = $1 AND import = $3 AND withdrawn IS NULL LIMIT 1), id)
        WHERE id = $2 RETURNING import
        """, ship, batch, import)!.Value;

    /// <summary>Newest first, withdrawn ones too.</summary>
    public static List<Import> ImportsBefore(this Session db, string ship, long id, int count) => db
        .Query(
            "SELECT DISTINCT import FROM batch WHERE ship = $1 AND import < $2 ORDER BY import DESC LIMIT $3",
            row => row.Integer(0), ship, id, count)
        .ToList()
        .ConvertAll(import => Import.Of(db.BatchesOfImport(ship, import)));
}
