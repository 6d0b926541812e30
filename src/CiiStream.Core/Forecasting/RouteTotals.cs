namespace CiiStream.Core.Forecasting;

/// <summary>Some part of a planned route, as sums that add.</summary>
internal readonly record struct RouteTotals(double Hours, double Nm, double Co2Tonnes, double ModelledHours)
{
    public static RouteTotals operator +(RouteTotals a, RouteTotals b) =>
        new(a.Hours + b.Hours, a.Nm + b.Nm, a.Co2Tonnes + b.Co2Tonnes, a.ModelledHours + b.ModelledHours);

    public static RouteTotals operator *(double share, RouteTotals a) =>
        new(a.Hours * share, a.Nm * share, a.Co2Tonnes * share, a.ModelledHours * share);
}
