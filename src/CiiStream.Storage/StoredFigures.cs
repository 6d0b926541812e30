using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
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

    /// <summary>Of a day or a year: the marked days of the year so far.</summary>
    public static int DaysToReview(this Row row) => (int?)row.Number("days_to_review") ?? 0;

    public static bool IsMarked(this Row day) => day["review"].Items is [_, ..];

    /// <inheritdoc cref="Window.IsEmpty"/>
    public static bool IsEmpty(this Row day) =>
        day.Number("coverage") is 0 && day.Number("unpaired_fuel_t") is null or 0 && day.Number("unpaired_distance_nm") is 0;

    /// <summary>Of a day or a year; null in a year without a rule.</summary>
    public static Boundaries? Boundaries(this Row row) =>
        (row.Number("boundary_ab"), row.Number("boundary_bc"), row.Number("boundary_cd"), row.Number("boundary_de"))
            is ({ } a, { } b, { } c, { } d) ? new(a, b, c, d) : null;

    /// <summary>Where the data of a day or a year ends.</summary>
    public static DateTime Until(this Row row) => DateTime.UnixEpoch.AddMilliseconds(row.Number(WindowRows.DataUntil) ?? 0);

    /// <summary>The main sums and the means of a stored window. The claims are not restored.</summary>
    public static Interval ToInterval(this Row row, Ship ship, Period period, DateTime dataEnd)
    {
        var end = period.EndOf(row.Start);
        var isUnfinished = dataEnd > row.Start && dataEnd < end;
        var window = new Interval { Start = row.Start, End = isUnfinished ? dataEnd : end, Grain = period };
        foreach (var (use, tonnes) in row.FuelByUse(ship).Index())
        {
            window.Totals.AddFuel(use, tonnes, cf: 0);
        }

        window.Totals.FuelTonnes = row["fuel_t"].Number ?? 0;
        window.Totals.DistanceNm = row["distance_nm"].Number ?? 0;
        window.Totals.UnderWaySeconds = (row["hours_under_way"].Number ?? 0) * 3600;

        // A row stores no claims, so its CO2 is scaled to give its corrected CII.
        var counted = row.Number("cii") * ship.Corrections.CapacityFactor / row.Number("uncorrected_cii");
        window.Totals.Co2Tonnes = (row["co2_t"].Number ?? 0) * (counted is >= 0 and var share ? share : 1);
        window.Totals.CoveredSeconds = (row["coverage"].Number ?? 0) * window.Length.TotalSeconds;
        foreach (var (signal, field) in Signals.Means)
        {
            if (row[field].Number is { } mean)
            {
                window.Totals.Observe(signal, mean, Math.Max(1, window.Totals.UnderWaySeconds));
            }
        }

        return window;
    }

    /// <summary>A stored day with its findings, and with its CO2 before corrections.</summary>
    public static Window ToDay(this Row row, Ship ship)
    {
        var day = row.ToInterval(ship, Period.Day, row.Until());
        day.Totals.Co2Tonnes = row.Number("co2_t") ?? 0;
        day.Findings = row.Findings();
        return new(ship, day, null);
    }

    /// <summary>For each day of a year, the year up to its end.</summary>
    public static List<Row> YearToDateRows(this Session db, string ship, DateTime year) =>
        [.. db.Rows(ship, Series.YearToDate, new(year, Period.Year.EndOf(year)))];

    // A row has the fuel of each grade and of each consumer. Scaling to these in turn finds a division that fits both.
    private static double[] FuelByUse(this Row row, Ship ship)
    {
        const int Rounds = 30;
        var uses = ship.FuelUses.Index().ToList();
        var unspecified = row.Number("fuel_t") - uses.Select(use => use.Item.Consumer).Distinct().Sum(OfConsumer);
        List<(double Tonnes, int[] Uses)> sums =
        [
            .. uses.GroupBy(use => use.Item.Consumer, use => use.Index, (consumer, indexes) =>
                (Math.Max(0, (consumer is Consumer.Unspecified ? unspecified : OfConsumer(consumer)) ?? 0), indexes.ToArray())),
            .. uses.GroupBy(use => use.Item.Grade.Name, use => use.Index, (grade, indexes) =>
                (row.Number(WindowFields.FuelOf(grade)) ?? 0, indexes.ToArray())),
        ];
        var tonnes = uses.Select(_ => 1.0).ToArray();
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (sum, indexes) in sums)
            {
                var found = indexes.Sum(use => tonnes[use]);
                Array.ForEach(indexes, use => tonnes[use] *= found > 0 ? sum / found : 0);
            }
        }

        return tonnes;

        double? OfConsumer(Consumer consumer) => row.Number(WindowFields.FuelOf(consumer.Name()));
    }
}
