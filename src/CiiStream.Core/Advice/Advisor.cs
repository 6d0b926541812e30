using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Advice;

/// <summary>A piece of advice: its rule's id for programs, and a sentence for people.</summary>
public sealed record Recommendation(string Id, string Text)
{
    /// <summary>Fuel saved in a day under way, negative for a cost. On days only, and where there is a basis for it.</summary>
    public double? SavingTonnesPerDay { get; init; }

    /// <summary>What following it for the rest of the year would add to the year's CII.</summary>
    public double? YearCiiChange { get; init; }

    /// <summary>The signal and the value that following the advice would give it.</summary>
    internal (Signal Signal, double Value)? Remedy { get; init; }
}

/// <summary>The rules that turn the means of time under way into advice.</summary>
internal static class Advisor
{
    private const double FarFromBestTrimM = 0.5;

    // A mean of values that sit on a limit may pass it by a rounding error.
    private const double Tolerance = 1e-9;

    /// <param name="limits">The ship's limits.</param>
    /// <param name="mean">The mean of a signal, or null where it is unknown.</param>
    /// <param name="outlook">The rating that the year is heading for, if known.</param>
    public static IReadOnlyList<Recommendation> Advise(AdviceLimits limits, Func<Signal, double?> mean, Rating? outlook)
    {
        Recommendation?[] advice =
        [
            Trim(mean(Signal.Trim), limits),
            Heel(mean(Signal.Heel), limits.MaxHeelDeg),
            Wind(mean(Signal.WindSpeed), limits.MaxWindMs, mean(Signal.Speed)),
            Pitch(mean(Signal.Pitch), limits.MinPitchDeg),
            outlook >= Rating.D ? null : Speed(mean(Signal.Speed), limits.MinSpeedKn),
        ];
        return [.. advice.OfType<Recommendation>()];
    }

    /// <summary>Words a day's wind advice in the figures of the ship's cost curve.</summary>
    public static Recommendation WithWindCost(Recommendation advice, Window day, OperatingProfile profile)
    {
        var (wind, usual) = (day.Mean(Signal.WindSpeed) ?? 0, profile.Curve.Usual);
        var more = 100 * (profile.Curve.Shape.Factor(usual with { WindSquared = wind * wind }, usual) - 1);
        var cost = more >= 1 ? Invariant($", which costs about {more:0} % more main-engine fuel a mile") : "";
        var speed = day.DistanceNm / day.HoursUnderWay;
        return advice with { Text = Invariant($"The ship kept {speed:0.0} kn in a wind of {wind:0.0} m/s{cost}.") };
    }

    public static Recommendation? Trim(double? trim, AdviceLimits limits)
    {
        if (Exceeds(trim, limits.MaxTrimM))
        {
            return Recommend("trim", Signal.Trim, limits.BestTrimM < limits.MaxTrimM ? limits.BestTrimM : limits.MaxTrimM,
                $"Trim is {trim:0.00} m, above the limit of {limits.MaxTrimM:0.0#} m. Shift ballast forward.");
        }

        return Exceeds(Abs(trim - limits.BestTrimM), FarFromBestTrimM)
            ? Recommend("trim", Signal.Trim, limits.BestTrimM,
                $"Trim is {trim:0.00} m. The ship burns least at {limits.BestTrimM:0.0#} m.")
            : null;
    }

    private static Recommendation? Heel(double? heel, double? limit) => Exceeds(Abs(heel), limit)
        ? Recommend("heel", Signal.Heel, 0,
            $"Heel is {Abs(heel):0.00}°, above the limit of {limit:0.0#}°. Level the ship with ballast.")
        : null;

    private static Recommendation? Wind(double? wind, double? limit, double? speed) => Exceeds(wind, limit)
        ? Recommend("wind", Signal.Speed, speed > Signals.DrivenKn ? speed - 1 : null,
            $"Wind is {wind:0.0} m/s, above {limit:0.#} m/s. Consider easing speed or changing course.")
        : null;

    private static Recommendation? Pitch(double? pitch, double? limit) => Exceeds(limit, pitch)
        ? Recommend("pitch", Signal.Pitch, limit,
            $"Propeller pitch is {pitch:0.0}°, below {limit:0.#}°. Use more pitch at lower revolutions.")
        : null;

    private static Recommendation? Speed(double? speed, double? schedule)
    {
        if (!(speed > 0 && Exceeds(schedule, speed)))
        {
            return null;
        }

        // Power is proportional to the cube of speed, so fuel per mile is proportional to its square.
        var more = (schedule * schedule / (speed * speed)) - 1;
        return Recommend("speed", Signal.Speed, schedule,
            $"Speed is {speed:0.0} kn, below the schedule's {schedule:0.#} kn. {Cost(more)}");
    }

    private static string Cost(double? more) => Invariant($"Keeping it costs about {more:0%} more main-engine fuel a mile.");

    private static Recommendation Recommend(string id, Signal signal, double? remedy, FormattableString text) =>
        new(id, Invariant(text)) { Remedy = remedy is { } value ? (signal, value) : null };

    private static bool Exceeds(double? value, double? limit) => value > limit + Tolerance;

    private static double? Abs(double? value) => value < 0 ? -value : value;
}
