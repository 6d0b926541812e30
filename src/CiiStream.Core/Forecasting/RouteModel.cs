using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>
/// Asks a ship's fuel model about a day on a route. What is not planned or forecast is as on its latest sea days.
/// </summary>
internal sealed class RouteModel(Window year, Window usual, IDayScorer? models, double? draftM)
{
    public const double OrdinaryWindMs = 7;

    private static readonly Signal[] Angles =
        [Signal.WindAngle, Signal.WaveAngle, Signal.SwellAngle, Signal.WindWaveAngle, Signal.CurrentAngle];

    private static readonly Signal[] SeaState =
    [
        Signal.WindSpeed, Signal.WaveHeight, Signal.WavePeriod, Signal.SwellHeight, Signal.SwellPeriod, Signal.WindWaveHeight,
        Signal.WindWavePeriod, Signal.CurrentSpeed, Signal.SeaTemperature,
    ];

    // The usual weather comes from all sides alike.
    private static readonly double[] AllSides = [0, 120, 240];

    // The open sea on an average day, for a ship whose own days do not have the signal.
    private static readonly Dictionary<Signal, double> Ordinary = new()
    {
        [Signal.WindSpeed] = OrdinaryWindMs,
        [Signal.WaveHeight] = 1.5,
        [Signal.SwellHeight] = 1.2,
        [Signal.WindWaveHeight] = 0.9,
    };

    /// <summary>The fuel in this weather, as a multiple of that in the usual; null if the model does not know weather.</summary>
    public double? WeatherFactor(in Totals weather, DateTime time, double speedKn, Action<Notice> notify)
    {
        var day = Day(weather, time, speedKn, trimM: null);
        if (Expected(day, notify) is not (> 0 and var tonnes))
        {
            return null;
        }

        var references = Array.ConvertAll(AllSides, angle => Expected(InUsualWeather(day, angle), _ => { }) ?? double.NaN);
        return references.Average() is > 0 and var mean
            && Array.Exists(references, each => each != tonnes) ? tonnes / mean : null;
    }

    /// <summary>The model's own tonnes an hour; null if it has no answer, or takes no account of speed.</summary>
    public double? TonnesPerHour(Totals weather, DateTime time, double speedKn, double? trimM, Action<Notice> notify)
    {
        var tonnes = At(speedKn, notify);
        return At(Plan.MinSpeedKn, _ => { }) == tonnes && At(Signals.MaxSpeedKn, _ => { }) == tonnes ? null : tonnes / 24;

        double? At(double knots, Action<Notice> told) => Expected(Day(weather, time, knots, trimM), told);
    }

    private double? Expected(in Interval day, Action<Notice> notify) =>
        models?.Score(new(usual.Ship, day, null) { YearToDate = year }, notify)?.ExpectedFuelTonnes;

    private Interval InUsualWeather(in Interval day, double angle) => WithMeans(day, (signal, mean) => signal switch
    {
        _ when Angles.Contains(signal) => angle,
        _ when SeaState.Contains(signal) => usual.Mean(signal) ?? Ordinary.GetValueOrDefault(signal, mean),
        _ => mean,
    });

    private static Interval WithMeans(in Interval day, Func<Signal, double, double> change)
    {
        var changed = EmptyDay(day.Start, day.Totals.DistanceNm);
        foreach (var (signal, _) in Signals.Means)
        {
            if (day.Totals.Mean(signal) is { } mean)
            {
                changed.Totals.Observe(signal, change(signal, mean), TimeSpan.SecondsPerDay);
            }
        }

        return changed;
    }

    private Interval Day(in Totals weather, DateTime time, double speedKn, double? trimM)
    {
        var day = EmptyDay(time.Date, 24 * speedKn);
        var speedRatio = speedKn * usual.HoursUnderWay / usual.DistanceNm;
        foreach (var (signal, _) in Signals.Means)
        {
            var value = weather.Mean(signal) ?? signal switch
            {
                Signal.Speed => speedKn,
                Signal.SpeedThroughWater or Signal.Rpm => usual.Mean(signal) * speedRatio,
                Signal.ShaftPower => usual.Mean(signal) * Math.Pow(speedRatio, 3),
                Signal.Draft => draftM ?? usual.Mean(signal),
                Signal.Trim => trimM ?? usual.Mean(signal),
                _ => usual.Mean(signal),
            };
            if (value is { } mean)
            {
                day.Totals.Observe(signal, mean, TimeSpan.SecondsPerDay);
            }
        }

        return day;
    }

    private static Interval EmptyDay(DateTime start, double miles)
    {
        var day = new Interval { Start = start, End = start.AddDays(1), Grain = Period.Day };
        day.Totals.DistanceNm = miles;
        day.Totals.CoveredSeconds = TimeSpan.SecondsPerDay;
        day.Totals.UnderWaySeconds = TimeSpan.SecondsPerDay;
        return day;
    }
}
