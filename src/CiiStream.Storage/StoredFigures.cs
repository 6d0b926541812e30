using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Storage;

/// <summary>Reads what <see cref="WindowRows"/> wrote.</summary>
internal static class StoredFigures
{
    public static double? Number(this Row row, string field) => row[field].Number;

    public static Rating? Rating(this Row row, string field = "rating") => Vocabulary.Parse<Rating>(row[field].Text ?? "");

    public static bool IsEstimated(this Row row) => row["fuel_basis"].Text is "estimated";

    /// <summary>Of a day or a year; null in a year without a rule.</summary>
    public static Boundaries? Boundaries(this Row row) =>
        (row.Number("boundary_ab"), row.Number("boundary_bc"), row.Number("boundary_cd"), row.Number("boundary_de"))
            is ({ } a, { } b, { } c, { } d) ? new(a, b, c, d) : null;

    /// <summary>Where the data of a day or a year ends.</summary>
    public static DateTime Until(this Row row) => DateTime.UnixEpoch.AddMilliseconds(row.Number(WindowRows.DataUntil) ?? 0);

    /// <summary>For each day of a year, the year up to its end.</summary>
    public static List<Row> YearToDateRows(this Session db, string ship, DateTime year) =>
        [.. db.Rows(ship, Series.YearToDate, new(year, Period.Year.EndOf(year)))];
}
