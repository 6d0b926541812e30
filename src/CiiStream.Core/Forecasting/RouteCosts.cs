using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>What sailing somewhere would burn: by the fuel model in the weather there, else by the ship's history.</summary>
internal sealed class RouteCosts(Prospect prospect, Window usual, Itinerary route, IDayScorer? models, IWeather? weather)
{
    private readonly SortedSet<string> _remarks = new(StringComparer.Ordinal);

    /// <summary>Of the grades that the ship has burned lately.</summary>
    public double Co2PerTonne { get; } = usual.Totals.Co2Tonnes / usual.Totals.FuelTonnes;

    /// <summary>Why the model was not used, or cannot be trusted, in the questions so far.</summary>
    public IEnumerable<string> Remarks => _remarks;

    /// <summary>An hour under way. The files' weather is added to <paramref name="met"/>, for so many seconds.</summary>
    /// <exception cref="InputException">Neither the model nor the history can say.</exception>
    public Stretch Hour(DateTime time, Position place, double course, double speedKn, ref Totals met, double seconds)
    {
        var now = new Conditions();
        now.Clear();
        (now[Signal.Latitude], now[Signal.Longitude], now[Signal.Heading]) = (place.Latitude, place.Longitude, course);
        if (weather is not null)
        {
            now.Offer(weather, time);
        }

        var hasWeather = weather?.Signals.Any(signal => !double.IsNaN(now[signal])) ?? false;
        now.Complete();
        now.Observe(ref met, seconds);
        if (weather is not null && !hasWeather)
        {
            _remarks.Add("The weather files do not cover all of the route at its times.");
        }

        return hasWeather && Modelled(now, time, speedKn) is { } tonnes ? new(1, speedKn, tonnes * Co2PerTonne, 1)
            : prospect.Pattern is not null ? new(1, speedKn, (prospect with { HoursLeft = 0 }).Sail(speedKn).Co2PerSeaHour, 0)
            : throw new InputException($"{Vocabulary.Printable(usual.Ship.Id)}: there is too little history. A route needs "
                + $"{Pattern.LeastDays} days of data with {Pattern.LeastSeaHours} hours under way, "
                + "or a fuel model and weather all the way.");
    }

    private double? Modelled(Conditions now, DateTime time, double speedKn)
    {
        var tonnes = Ask(now, time, speedKn, notice => _remarks.Add($"On some of the route, {notice.Subject}."));
        if (tonnes is not null
            && new[] { Plan.LowestSpeedKn, Signals.TopSpeedKn }.All(kn => Ask(now, time, kn, _ => { }) == tonnes))
        {
            _remarks.Add("The fuel model takes no account of speed, and is not used.");
            return null;
        }

        return tonnes / 24;
    }

    // A whole day at this speed in these conditions. What is not planned or forecast is as on the latest days at sea.
    private double? Ask(Conditions now, DateTime time, double speedKn, Action<Notice> notify)
    {
        const double Seconds = TimeSpan.SecondsPerDay;
        var day = new Interval { Start = time.Date, End = time.Date.AddDays(1), Grain = Period.Day };
        ref var totals = ref day.Totals;
        (totals.DistanceNm, totals.CoveredSeconds, totals.UnderWaySeconds) = (24 * speedKn, Seconds, Seconds);
        now.Observe(ref totals, Seconds);

        var pace = speedKn * usual.HoursUnderWay / usual.DistanceNm;
        foreach (var (signal, _) in Signals.Means)
        {
            var value = signal switch
            {
                Signal.Speed => speedKn,
                Signal.SpeedThroughWater or Signal.Rpm => usual.Mean(signal) * pace,
                Signal.ShaftPower => usual.Mean(signal) * Math.Pow(pace, 3),
                Signal.Draft => route.DraftM ?? usual.Mean(signal),
                Signal.Trim => route.TrimM ?? usual.Mean(signal),
                _ => usual.Mean(signal),
            };
            if (totals.Mean(signal) is null && value is { } mean)
            {
                totals.Observe(signal, mean, Seconds);
            }
        }

        return models?.Score(new(usual.Ship, day, null) { YearToDate = prospect.Year }, notify)?.ExpectedFuelTonnes;
    }
}
