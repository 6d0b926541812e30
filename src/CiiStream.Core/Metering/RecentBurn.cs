using System.Runtime.CompilerServices;

namespace CiiStream.Core.Metering;

/// <summary>
/// Fuel, miles and hours of the latest few days. A finished day is rounded, so that one reading more or less seldom changes it.
/// </summary>
internal sealed class RecentBurn
{
    private const int MaxDays = 5;

    public Sums Today;

    public DateTime TodayEnds { get; set; }

    /// <summary>Oldest first.</summary>
    public List<Sums> Earlier { get; init; } = [];

    internal Sums Total => Earlier.Aggregate(
        Today, (sum, day) => new(sum.Tonnes + day.Tonnes, sum.Miles + day.Miles, sum.Hours + day.Hours));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(DateTime time, double tonnes, double miles, double hours)
    {
        if (time >= TodayEnds)
        {
            StartDay(time);
        }

        Today = new(Today.Tonnes + tonnes, Today.Miles + miles, Today.Hours + hours);
    }

    private static double ToTwoDigits(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return value > 0 && double.IsFinite(value) ? Math.Round(value / unit) * unit : 0;
    }

    private void StartDay(DateTime time)
    {
        if (Today.Hours > 0)
        {
            Earlier.Add(new(ToTwoDigits(Today.Tonnes), ToTwoDigits(Today.Miles), ToTwoDigits(Today.Hours)));
            Earlier.RemoveRange(0, Math.Max(0, Earlier.Count - MaxDays));
        }

        Today = default;
        TodayEnds = time.Date.AddDays(1);
    }

    internal readonly record struct Sums(double Tonnes, double Miles, double Hours);
}
