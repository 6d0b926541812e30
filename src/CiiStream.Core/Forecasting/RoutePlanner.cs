using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>Estimates a route in steps of at most an hour.</summary>
internal static class RoutePlanner
{
    private const int MaxDays = 366;
    private const double RoundingKn = 0.05;

    /// <exception cref="InputException">There is nothing to plan from, or the route cannot be sailed.</exception>
    public static RouteOutcome Evaluate(Window? latest, Itinerary route, IDayScorer? models, IWeather? weather)
    {
        if (latest?.Forecast is not { TypicalDay: { DistanceNm: > 0, FuelTonnes: > 0, HoursUnderWay: > 0 } usual } forecast)
        {
            throw new InputException("There is nothing to plan from. Give the ship's fuel and distance first.");
        }

        var departure = route.Departure ?? forecast.Year.End;
        var yearEnd = Period.Year.EndOf(forecast.Year.Start);
        if (departure < forecast.Year.End || departure - forecast.Year.End > TimeSpan.FromDays(MaxDays))
        {
            throw new InputException(
                $"The ship's data ends at {FieldValue.Iso(forecast.Year.End)}. Depart then, or within {MaxDays} days.");
        }

        var costs = new RouteCosts(forecast, usual, route, models, weather);
        var speed = route.SpeedKn ?? forecast.Profile?.SpeedKn ?? usual.DistanceNm / usual.HoursUnderWay;
        var legs = new List<RouteLeg>();
        var whole = new RouteLeg("total", departure);
        foreach (var (from, to) in route.Waypoints.Zip(route.Waypoints.Skip(1)))
        {
            var way = new GreatCircle(from.Place, to.Place);
            speed = from.SpeedKn ?? speed;
            var leg = new RouteLeg(Invariant($"{legs.Count + 1}"), whole.End);
            var hours = way.LengthNm / speed;
            if (!way.IsDefined)
            {
                throw new InputException(
                    $"Waypoints {leg.Name} and {legs.Count + 2} are the same place, or opposite ones. Move one of them.");
            }

            if (whole.Sum.Hours + hours > MaxDays * 24)
            {
                throw new InputException($"The route takes over {MaxDays} days. Plan it in parts.");
            }

            var steps = (int)Math.Ceiling(hours);
            var length = hours / steps;
            for (var step = 0; step < steps; step++)
            {
                var start = leg.End;
                var place = way.At((step + 0.5) / steps);
                var stretch = length * costs.Hour(
                    start.AddHours(length / 2), place, place.BearingTo(to.Place), speed, ref leg.Weather, length * 3600);
                leg.Sum += stretch;
                whole.InYear += Math.Clamp((yearEnd - start).TotalHours / length, 0, 1) * stretch;
            }

            leg.InYear = whole.InYear;
            whole.Sum = whole.Sum + leg.Sum;
            whole.Weather.Add(leg.Weather);
            legs.Add(leg);
        }

        return new(forecast, costs.Co2PerTonne, legs, whole, [.. costs.Remarks, .. Warnings(forecast, route, legs, whole)]);
    }

    private static IEnumerable<string> Warnings(YearForecast forecast, Itinerary route, List<RouteLeg> legs, RouteLeg whole)
    {
        if (forecast.Profile?.Speeds is { } sailed
            && legs.Find(leg => leg.SpeedKn < sailed.Min - RoundingKn || leg.SpeedKn > sailed.Max + RoundingKn) is { } odd)
        {
            yield return Invariant($"The speed of leg {odd.Name}, {odd.SpeedKn:0.0#} kn, is outside the ")
                + Invariant($"{sailed.Min:0.0} to {sailed.Max:0.0} kn that the ship has sailed.");
        }

        if ((route.DraftM ?? route.TrimM) is not null && whole.Sum.ModelledHours < whole.Sum.Hours)
        {
            yield return "Draft and trim count only where the fuel model is used.";
        }

        if (whole.InYear.Hours < whole.Sum.Hours)
        {
            yield return $"Only the part of the route that is sailed in {forecast.Year.Start.Year} counts towards its CII.";
        }
    }
}
