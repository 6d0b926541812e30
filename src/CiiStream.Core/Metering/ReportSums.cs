using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

internal static class ReportSums
{
    /// <summary>A report's fuel values at their meters' nominal size, and its miles. A blank counts as zero.</summary>
    public static Figures Sum(this Source source, in Reading report)
    {
        var tonnes = 0.0;
        for (var i = 0; i < source.Meters.Count; i++)
        {
            tonnes += OrZero(report.Fuel(source.FirstMeter + i)) * source.Meters[i].TonnesPerUnit;
        }

        return new(tonnes, OrZero(report[Signal.Distance]));
    }

    public static Figures Sum(this Source source, IEnumerable<Reading> reports) =>
        reports.Aggregate(default(Figures), (sum, report) => sum + source.Sum(report));

    public static double OrZero(double value) => double.IsNaN(value) ? 0 : value;
}
