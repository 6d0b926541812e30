namespace CiiStream.Core.Forecasting;

/// <summary>Some part of a proposed voyage, as sums that add.</summary>
internal readonly record struct RouteTotals(double SeaHours, double PortHours, double Nm, double Co2Tonnes, double ModelledHours)
{
    public double Hours => SeaHours + PortHours;

    public static RouteTotals operator +(RouteTotals a, RouteTotals b) => new(
        a.SeaHours + b.SeaHours, a.PortHours + b.PortHours, a.Nm + b.Nm, a.Co2Tonnes + b.Co2Tonnes,
        a.ModelledHours + b.ModelledHours);

    public static RouteTotals operator *(double share, RouteTotals a) =>
        new(a.SeaHours * share, a.PortHours * share, a.Nm * share, a.Co2Tonnes * share, a.ModelledHours * share);
}
