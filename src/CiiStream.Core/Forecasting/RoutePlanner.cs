using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>Sails a route on paper, an hour at a time.</summary>
internal static class RoutePlanner
{
    private const int MostDays = 366;
    private const double RoundingKn = 0.05;

    /// <exception cref="InputException">There is nothing to plan from, or the route cannot be sailed.</exception>
    public static RouteOutcome Answer(Window? latest, Itinerary route, IDayScorer? models, IWeather? weather)
    {
        if (latest?.Prospect is not { UsualDay: { DistanceNm: > 0, FuelTonnes: > 0, HoursUnderWay: > 0 } usual } prospect)
        {
            throw new InputException("There is nothing to plan from. Give the ship's fuel and distance first.");
        }

        var (departure, yearEnd) = (route.Departure ?? prospect.Year.End, Period.Year.EndOf(prospect.Year.Start));
        if (departure < prospect.Year.End || departure - prospect.Year.End > TimeSpan.FromDays(MostDays))
        {
            throw new InputException(
                $"The ship's data ends at {FieldValue.Iso(prospect.Year.End)}. Depart then, or within {MostDays} days.");
        }

        var costs = new RouteCosts(prospect, usual, route, models, weather);
        var speed = route.SpeedKn ?? prospect.Pattern?.SpeedKn ?? usual.DistanceNm / usual.HoursUnderWay;
        var (legs, whole) = (new List<RouteLeg>(), new RouteLeg("total", departure));
        foreach (var (from, to) in route.Waypoints.Zip(route.Waypoints.Skip(1)))
        {
            var way = new GreatCircle(from.Place, to.Place);
            speed = from.SpeedKn ?? speed;
            var (leg, hours) = (new RouteLeg(Invariant($"{legs.Count + 1}"), whole.End), way.LengthNm / speed);
            if (!way.IsDefined || whole.Sum.Hours + hours > MostDays * 24)
            {
                throw new InputException(way.IsDefined ? $"The route takes over {MostDays} days. Plan it in parts."
                    : $"Waypoints {leg.Name} and {legs.Count + 2} are the same place, or opposite ones. Move one of them.");
            }

            var steps = (int)Math.Ceiling(hours);
            for (var (step, length) = (0, hours / steps); step < steps; step++)
            {
                var (start, place) = (leg.End, way.At((step + 0.5) / steps));
                var stretch = length * costs.Hour(
                    start.AddHours(length / 2), place, place.BearingTo(to.Place), speed, ref leg.Weather, length * 3600);
                leg.Sum += stretch;
                whole.InYear += Math.Clamp((yearEnd - start).TotalHours / length, 0, 1) * stretch;
            }

            (leg.InYear, whole.Sum) = (whole.InYear, whole.Sum + leg.Sum);
            whole.Weather.Add(leg.Weather);
            legs.Add(leg);
        }

        return new(prospect, costs.Co2PerTonne, legs, whole, [.. costs.Remarks, .. Warnings(prospect, route, legs, whole)]);
    }

    private static IEnumerable<string> Warnings(Prospect prospect, Itinerary route, List<RouteLeg> legs, RouteLeg whole)
    {
        if (prospect.Pattern?.Speeds is { } sailed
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
            yield return $"Only the part of the route that is sailed in {prospect.Year.Start.Year} counts towards its CII.";
        }
    }
}
