using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using MathNet.Numerics.LinearAlgebra;

namespace CiiStream.Core.Forecasting;

/// <summary>
/// The speed in knots, the draft in metres and the squared wind in m/s of some miles. What is unknown is as usual.
/// </summary>
internal readonly record struct SailingConditions(double SpeedKn, double DraftM, double WindSquared)
{
    public static SailingConditions Of(Week week, SailingConditions usual) => new(
        week.Speed.Value ?? usual.SpeedKn, week.Draft.Value ?? usual.DraftM, week.WindSquared.Value ?? usual.WindSquared);
}

/// <summary>How propulsion fuel per mile varies: speed^n × draft^k × exp(w × wind²).</summary>
internal sealed record CostShape(double SpeedExponent, double DraftExponent, double WindCoefficient)
{
    private const double DecayWeeks = 52;
    private const double MinSeaHoursOfWeek = 12;

    // Speeds that differ by less than this differ by weather and current, and do not show what speed costs.
    private const double SpeedNoise = 0.05;

    /// <summary>The cube law, the Admiralty formula, and about 8 % more fuel in a wind of 10 m/s.</summary>
    public static CostShape Prior { get; } = new(2, 0.6, 0.0008);

    /// <summary>The prior, with a fuel model's own answers for a typical day where it depends on speed or draft.</summary>
    /// <returns>Null if no model gives such an answer.</returns>
    public static CostShape? OfModel(Window? day, IDayScorer? models)
    {
        const double Step = 1.1;
        if (models is null || day is null || Expected(day) is not (> 0 and var usual))
        {
            return null;
        }

        // A model answers for the whole ship, of which propulsion is most.
        var share = Math.Min(0.9, day.FuelTonnesOf(use => use.CanPropel) / day.FuelTonnes ?? 1);
        var speed = Exponent(day.AtSpeed(1 / Step)) - 1;
        var draft = day.Mean(Signal.Draft) is { } metres ? Exponent(day.With(Signal.Draft, metres / Step)) : null;
        return speed is null && draft is null ? null : Prior with
        {
            // A model that was trained on a ship's usual speeds knows little of others, so it moves the cube law only so far.
            SpeedExponent = Math.Clamp(speed ?? Prior.SpeedExponent, 1.85, 2.3),
            DraftExponent = Math.Clamp(draft ?? Prior.DraftExponent, 0.3, 1),
        };

        double? Expected(Window window) => models.Score(window, _ => { })?.ExpectedFuelTonnes;

        double? Exponent(Window reduced) => 1 - ((1 - (Expected(reduced) / usual)) / share) is > 0 and < 1 and var factor
            ? -Math.Log(factor) / Math.Log(Step)
            : null;
    }

    /// <summary>A ridge regression over the weeks, which stays near this shape wherever the weeks differ too little.</summary>
    public CostShape FitTo(List<Week> weeks, DateTime now, SailingConditions usual, Func<Week, double> propulsion)
    {
        // The terms are a constant, speed, draft, wind, and age in years, which keeps fouling out of the others.
        const int Terms = 5;
        var normal = new double[Terms, Terms];
        var moments = new double[Terms];
        foreach (var week in weeks.Where(week => week is { SeaHours: >= MinSeaHoursOfWeek, Nm: > 0 } && propulsion(week) > 0))
        {
            var (sailed, age) = (SailingConditions.Of(week, usual), week.AgeAt(now));
            var weight = week.SeaHours / (7 * 24) * Math.Exp(-age / DecayWeeks);
            var residual = Math.Log(propulsion(week) / week.Nm / Factor(sailed, usual));
            ReadOnlySpan<double> x =
            [
                1, Math.Log(sailed.SpeedKn / usual.SpeedKn), Math.Log(sailed.DraftM / usual.DraftM),
                (sailed.WindSquared - usual.WindSquared) / 100, age / 52,
            ];
            for (var i = 0; i < Terms; i++)
            {
                moments[i] += weight * x[i] * residual;
                for (var j = 0; j < Terms; j++)
                {
                    normal[i, j] += weight * x[i] * x[j];
                }
            }
        }

        double[] penalties = [1e-9, 0.02 + (normal[0, 0] * SpeedNoise * SpeedNoise), 0.03, 1, 1];
        var system = Matrix<double>.Build.DenseOfArray(normal) + Matrix<double>.Build.DenseOfDiagonalArray(penalties);
        var change = system.Solve(Vector<double>.Build.Dense(moments));
        return new(
            Math.Clamp(SpeedExponent + change[1], 0.8, 2.5),
            Math.Clamp(DraftExponent + change[2], 0, 1.2),
            Math.Clamp(WindCoefficient + (change[3] / 100), 0, 0.004));
    }

    /// <summary>The fuel per mile, as a multiple of that in other conditions.</summary>
    public double Factor(SailingConditions sailed, SailingConditions other) => Math.Exp(
        (SpeedExponent * Math.Log(sailed.SpeedKn / other.SpeedKn)) + (DraftExponent * Math.Log(sailed.DraftM / other.DraftM))
        + (WindCoefficient * (sailed.WindSquared - other.WindSquared)));
}
