namespace CiiStream.Core.Forecasting;

/// <summary>Some part of a planned route, as sums that add.</summary>
internal readonly record struct Stretch(double Hours, double Nm, double Co2Tonnes, double ModelledHours)
{
    public static Stretch operator +(Stretch a, Stretch b) =>
        new(a.Hours + b.Hours, a.Nm + b.Nm, a.Co2Tonnes + b.Co2Tonnes, a.ModelledHours + b.ModelledHours);

    public static Stretch operator *(double share, Stretch a) =>
        new(a.Hours * share, a.Nm * share, a.Co2Tonnes * share, a.ModelledHours * share);
}
