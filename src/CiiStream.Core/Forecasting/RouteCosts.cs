using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>Estimates a route's fuel from the fuel model and the weather along it, or else from the ship's history.</summary>
internal sealed class RouteCosts(YearForecast forecast, Window usual, Itinerary route, IDayScorer? models, IWeather? weather)
{
    private readonly SortedSet<string> _remarks = new(StringComparer.Ordinal);

    /// <summary>Of the grades that the ship has burned lately.</summary>
    public double Co2PerTonne { get; } = usual.Totals.Co2Tonnes / usual.Totals.FuelTonnes;

    /// <summary>Why the model was not used, or is unreliable, in the estimates so far.</summary>
    public IEnumerable<string> Remarks => _remarks;

    /// <summary>
    /// One hour under way. The weather is added to <paramref name="weatherTotals"/>, weighted by <paramref name="seconds"/>.
    /// </summary>
    /// <exception cref="InputException">Neither the model nor the history can say.</exception>
    public RouteTotals Hour(
        DateTime time, Position place, double course, double speedKn, ref Totals weatherTotals, double seconds)
    {
        var now = new Conditions();
        now.Clear();
        now[Signal.Latitude] = place.Latitude;
        now[Signal.Longitude] = place.Longitude;
        now[Signal.Heading] = course;
        if (weather is not null)
        {
            now.FillMissing(weather, time);
        }

        var hasWeather = weather?.Signals.Any(signal => !double.IsNaN(now[signal])) ?? false;
        now.DeriveMissing();
        now.Observe(ref weatherTotals, seconds);
        if (weather is not null && !hasWeather)
        {
            _remarks.Add("The weather files do not cover all of the route at its times.");
        }

        if (hasWeather && Modelled(now, time, speedKn) is { } tonnes)
        {
            return new(1, speedKn, tonnes * Co2PerTonne, 1);
        }

        if (forecast.Profile is null)
        {
            throw new InputException($"{Vocabulary.Printable(usual.Ship.Id)}: there is too little history. A route needs "
                + $"{OperatingProfile.MinDays} days of data with {OperatingProfile.MinSeaHours} hours under way, "
                + "or a fuel model and weather all the way.");
        }

        return new(1, speedKn, forecast.Profile.Curve.PerSeaHour(speedKn, route.DraftM), 0);
    }

    private double? Modelled(Conditions now, DateTime time, double speedKn)
    {
        var tonnes = PredictDay(now, time, speedKn, notice => _remarks.Add($"On some of the route, {notice.Subject}."));
        if (tonnes is not null
            && new[] { Plan.MinSpeedKn, Signals.MaxSpeedKn }.All(kn => PredictDay(now, time, kn, _ => { }) == tonnes))
        {
            _remarks.Add("The fuel model takes no account of speed, and is not used.");
            return null;
        }

        return tonnes / 24;
    }

    // A whole day at this speed in these conditions. What is not planned or forecast is as on the latest days at sea.
    private double? PredictDay(Conditions now, DateTime time, double speedKn, Action<Notice> notify)
    {
        const double Seconds = TimeSpan.SecondsPerDay;
        var day = new Interval { Start = time.Date, End = time.Date.AddDays(1), Grain = Period.Day };
        ref var totals = ref day.Totals;
        totals.DistanceNm = 24 * speedKn;
        totals.CoveredSeconds = Seconds;
        totals.UnderWaySeconds = Seconds;
        now.Observe(ref totals, Seconds);

        var speedRatio = speedKn * usual.HoursUnderWay / usual.DistanceNm;
        foreach (var (signal, _) in Signals.Means)
        {
            var value = signal switch
            {
                Signal.Speed => speedKn,
                Signal.SpeedThroughWater or Signal.Rpm => usual.Mean(signal) * speedRatio,
                Signal.ShaftPower => usual.Mean(signal) * Math.Pow(speedRatio, 3),
                Signal.Draft => route.DraftM ?? usual.Mean(signal),
                Signal.Trim => route.TrimM ?? usual.Mean(signal),
                _ => usual.Mean(signal),
            };
            if (totals.Mean(signal) is null && value is { } mean)
            {
                totals.Observe(signal, mean, Seconds);
            }
        }

        return models?.Score(new(usual.Ship, day, null) { YearToDate = forecast.Year }, notify)?.ExpectedFuelTonnes;
    }
}
