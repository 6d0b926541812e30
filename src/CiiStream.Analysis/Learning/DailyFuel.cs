using CiiStream.Models;
using CiiStream.Training;

namespace CiiStream.Analysis.Learning;

/// <param name="Title">What the amounts are.</param>
internal sealed record DailyFuel(string Title, IReadOnlyList<(DateTime Day, double Amount)> Days)
{
    /// <summary>From a table's rows. Only <c>fuel_t</c> is known to be an amount; any other column may be a rate.</summary>
    public static DailyFuel Of(string column, IEnumerable<Sample> rows)
    {
        var days = rows.Select(row => row.Context).Where(row => row.Time is not null && double.IsFinite(row.Fuel))
            .GroupBy(row => row.Time!.Value.Date, row => row.Fuel).ToList();
        var adds = column == FeatureBinding.Fuel || days.TrueForAll(day => day.Count() == 1);
        return new(
            adds ? column : $"{column}, mean of the day",
            [.. days.Select(day => (day.Key, adds ? day.Sum() : day.Average()))]);
    }
}
