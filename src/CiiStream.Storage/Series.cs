using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Storage;

/// <summary>One kind of result, with at most one row for each ship and instant.</summary>
/// <param name="Name">In the store.</param>
/// <param name="Measurement">In InfluxDB; null if it does not go there.</param>
internal sealed record Series(string Name, string? Measurement)
{
    // A year is the last day's year to date, which InfluxDB has already.
    private static readonly Series[] Windows =
        [.. Enum.GetValues<Period>()
            .Select(period => new Series(period.Name(), period is Period.Year ? null : $"cii_{period.Name()}"))];

    /// <summary>For each day, the year up to its end.</summary>
    public static Series YearToDate { get; } = new("ytd", "cii_ytd");

    public static IReadOnlyList<Series> All { get; } = [.. Windows, YearToDate];

    /// <summary>Minutes and hours, which need the readings. All others follow from the days' totals.</summary>
    public bool IsShort => this == Of(Period.Minute) || this == Of(Period.Hour);

    public static Series Of(Period period) => Windows[(int)period];

    /// <summary>Null for a name that this release does not know.</summary>
    public static Series? Named(string name) => All.FirstOrDefault(series => series.Name == name);
}
