using System.Globalization;
using CiiStream.Core.Windows;

namespace CiiStream.Analysis.Markup;

/// <summary>The range that one side of a plot shows, and the values that are labelled on it.</summary>
internal sealed record Axis(string Title, double Min, double Max, IReadOnlyList<(double At, string Label)> Ticks)
{
    /// <summary>An axis that covers every value, and starts and ends on round numbers.</summary>
    public static Axis Over(string title, IEnumerable<double> values, int maxSteps = 6)
    {
        double[] all = [.. values.DefaultIfEmpty()];
        var (min, max) = (all.Min(), all.Max());
        if (max - min <= 1e-9 * Math.Max(Math.Abs(max), 1e-9))
        {
            var room = Math.Max(1, Math.Abs(max) / 10);
            (min, max) = (min - room, max + room);
        }

        var step = RoundStep((max - min) / maxSteps);
        var first = Math.Floor(min / step);
        var last = Math.Ceiling(max / step);
        var ticks = Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step);
        return new(title, first * step, last * step, [.. ticks.Select(at => (at, Label(at)))]);
    }

    /// <summary>An axis whose values are those of <see cref="At"/>.</summary>
    public static Axis Between(DateTime first, DateTime end)
    {
        const int MaxTicks = 9;
        var (period, format) = (end - first).TotalDays switch
        {
            <= 2 => (Period.Hour, "d MMM HH:mm"),
            <= 120 => (Period.Day, "d MMM yyyy"),
            <= 3_000 => (Period.Month, "MMM yyyy"),
            _ => (Period.Year, "yyyy"),
        };
        List<(double, string)> ticks = [];
        for (var time = period.StartOf(first); time <= end; time = period.EndOf(time))
        {
            if (time >= first)
            {
                ticks.Add((At(time), time.ToString(format, CultureInfo.InvariantCulture)));
            }
        }

        var every = ((ticks.Count - 1) / MaxTicks) + 1;
        return new("", At(first), At(end), [.. ticks.Where((_, i) => i % every == 0)]);
    }

    /// <summary>The first name stands at 0, the next at 1, and so on.</summary>
    public static Axis Of(string title, IReadOnlyList<string> names) =>
        new(title, -0.5, names.Count - 0.5, [.. names.Select((name, i) => ((double)i, name))]);

    /// <summary>A time's position on an axis, in days since the Unix epoch.</summary>
    public static double At(DateTime time) => (time - DateTime.UnixEpoch).TotalDays;

    /// <summary>The least of 1, 2 and 5 times a power of ten that is no less than <paramref name="rough"/>.</summary>
    public static double RoundStep(double rough)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>0 at <see cref="Min"/> and 1 at <see cref="Max"/>.</summary>
    public double ShareOf(double value) => (value - Min) / (Max - Min);

    private static string Label(double value) => Math.Abs(value) switch
    {
        0 => "0",
        >= 1e9 or < 1e-4 => value.ToString("0.###e0", CultureInfo.InvariantCulture),
        >= 1e6 => (value / 1e6).ToString("0.###M", CultureInfo.InvariantCulture),
        _ => value.ToString("#,0.######", CultureInfo.InvariantCulture),
    };
}
