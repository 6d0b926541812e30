using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>Estimates a proposed voyage, with or without waypoints, in steps of at most an hour.</summary>
internal static class RoutePlanner
{
    private const double RoundingKn = 0.05;

    // The usual drafts are means, and single passages lie around them.
    private const double DraftMargin = 0.15;

    /// <exception cref="InputException">There is nothing to plan from, or the voyage cannot be sailed.</exception>
    public static RouteOutcome Evaluate(Window? latest, Itinerary route, IDayScorer? models, IWeather? weather)
    {
        if (latest?.Forecast is not { TypicalDay: { DistanceNm: > 0, FuelTonnes: > 0, HoursUnderWay: > 0 } usual } forecast)
        {
            throw new InputException("There is nothing to plan from. Give the ship's fuel and distance first.");
        }

        var departure = route.Departure ?? forecast.Year.End;
        if (departure < forecast.Year.End || departure - forecast.Year.End > TimeSpan.FromDays(Itinerary.MaxDays))
        {
            throw new InputException(
                $"The ship's data ends at {FieldValue.Iso(forecast.Year.End)}. Depart then, or within {Itinerary.MaxDays} days.");
        }

        var costs = new RouteCosts(forecast, usual, route, models);
        var speed = route.SpeedKn ?? forecast.Profile?.SpeedKn ?? usual.DistanceNm / usual.HoursUnderWay;
        var legs = new List<RouteLeg>();
        var whole = new RouteLeg("total", departure);
        var lacksWeather = false;
        foreach (var (miles, legSpeed, way) in route.Legs)
        {
            speed = legSpeed ?? speed;
            var hours = miles / speed;
            if (whole.Sum.Hours + hours + (24 * (route.PortDays ?? 0)) > Itinerary.MaxDays * 24)
            {
                throw new InputException($"The voyage takes over {Itinerary.MaxDays} days. Plan it in parts.");
            }

            var leg = new RouteLeg(Invariant($"{legs.Count + 1}"), whole.End);
            var steps = (int)Math.Ceiling(hours);
            var length = hours / steps;
            for (var step = 0; step < steps; step++)
            {
                var time = leg.End.AddHours(length / 2);
                var met = WeatherAt(weather, way, (step + 0.5) / steps, time);
                lacksWeather |= weather is not null && way is not null && met is null;
                leg.Weather.Add(met ?? default, length);
                Add(leg, length * costs.Hour(time, speed, met));
            }

            whole.Weather.Add(leg.Weather);
            legs.Add(leg);
        }

        if (route.PortDays is > 0 and var days)
        {
            legs.Add(new("port", whole.End));
            Add(legs[^1], costs.InPort(24 * days));
        }

        string[] uncovered = lacksWeather ? ["The weather files do not cover all of the route at its times."] : [];
        return new(forecast, route with { DraftM = costs.DraftM }, costs.Co2PerTonne, legs, whole)
        {
            Warnings = [.. costs.Remarks, .. uncovered, .. Warnings(forecast.Profile, route, legs)],
        };

        void Add(RouteLeg leg, RouteTotals part)
        {
            leg.Add(part);
            whole.Add(part);
        }
    }

    // The means of an hour. Null where no file has anything for the place and time.
    private static Totals? WeatherAt(IWeather? weather, GreatCircle? way, double share, DateTime time)
    {
        if (weather is null || way is not { } circle)
        {
            return null;
        }

        var place = circle.At(share);
        var now = new Conditions();
        now.Clear();
        now[Signal.Latitude] = place.Latitude;
        now[Signal.Longitude] = place.Longitude;
        now[Signal.Heading] = place.BearingTo(circle.To);
        now.FillMissing(weather, time);
        if (weather.Signals.All(signal => double.IsNaN(now[signal])))
        {
            return null;
        }

        var means = default(Totals);
        now.DeriveMissing();
        now.Observe(ref means, TimeSpan.SecondsPerHour);
        return means;
    }

    private static IEnumerable<string> Warnings(OperatingProfile? profile, Itinerary route, List<RouteLeg> legs)
    {
        if (profile is null)
        {
            yield return "There is too little history, so the fuel is the model's alone, and the year is not projected.";
            yield break;
        }

        if (profile.Speeds is { } sailed
            && legs.Find(leg => leg.SpeedKn < sailed.Min - RoundingKn || leg.SpeedKn > sailed.Max + RoundingKn) is { } odd)
        {
            yield return Invariant($"The speed{(route.Legs.Count > 1 ? $" of leg {odd.Name}" : "")}, {odd.SpeedKn:0.0#} kn, ")
                + Invariant($"is outside the {sailed.Min:0.0} to {sailed.Max:0.0} kn that the ship has sailed.");
        }

        if (route.DraftM is not { } draft)
        {
            yield break;
        }

        if (!profile.Curve.KnowsDraft)
        {
            yield return "The draft is left out, because the ship's data has none to compare it with.";
        }
        else if (profile.Curve.LoadDrafts is { } drafts
            && (draft < (1 - DraftMargin) * drafts.Min || draft > (1 + DraftMargin) * drafts.Max))
        {
            yield return Invariant($"A draft of {draft:0.0#} m is far from the {drafts.Min:0.0} to {drafts.Max:0.0} m ")
                + "at which the ship usually sails.";
        }
    }
}
