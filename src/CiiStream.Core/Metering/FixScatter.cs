using CiiStream.Core.Geography;

namespace CiiStream.Core.Metering;

/// <summary>
/// Estimates how far fixes lie off the true track. Each fix is compared with the line between its neighbours. Noise, rounding and
/// two antennas put successive fixes on opposite sides of their lines, while a turn puts them on the same side.
/// </summary>
internal sealed class FixScatter
{
    private const double RecentFixes = 16;
    private const double MaxResidualNm = 1;

    public Offset Step { get; set; }

    /// <summary>Zero before the first step.</summary>
    public double StepHours { get; set; }

    public Offset Residual { get; set; }

    /// <summary>In square miles. It is negative in a turn.</summary>
    public double Variance { get; set; }

    internal double Nm => Variance > 0 ? Math.Sqrt(Variance) : 0;

    /// <summary>Adds the step from one position to the next that differs.</summary>
    public void Add(Offset step, double hours)
    {
        var residual = StepHours > 0 ? ((Step * hours) - (step * StepHours)) * (1 / (StepHours + hours)) : default;
        if (residual.Dot(residual) > MaxResidualNm * MaxResidualNm)
        {
            residual = default;
        }

        Variance += (-residual.Dot(Residual) - Variance) / RecentFixes;
        Residual = residual;
        Step = step;
        StepHours = hours;
    }

    public void Clear()
    {
        StepHours = 0;
        Variance = 0;
    }
}
