using System.Globalization;
using CiiStream.Core.Geography;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

internal enum Load
{
    Laden,
    Ballast,
}

/// <summary>A voyage before departure: its legs, and then its days in port.</summary>
internal sealed record Itinerary(IReadOnlyList<ItineraryLeg> Legs)
{
    public const int MaxWaypoints = 1_000;
    public const int MaxDays = 366;
    public const double MinDistanceNm = 1;
    public const double MaxDistanceNm = 100_000;

    /// <summary>Null to depart at the end of the ship's data.</summary>
    public DateTime? Departure { get; init; }

    /// <summary>Over ground, until a leg gives another; null for the ship's usual.</summary>
    public double? SpeedKn { get; init; }

    public double? DraftM { get; init; }

    /// <summary>In place of <see cref="DraftM"/>: the draft at which the ship has sailed so.</summary>
    public Load? Load { get; init; }

    public double? TrimM { get; init; }

    /// <summary>After the arrival. Null if they are not known, and the ship's time in port stays as it is.</summary>
    public double? PortDays { get; init; }

    /// <summary>One leg of a distance, or great circles from each waypoint to the next.</summary>
    /// <exception cref="InputException">Both or neither are given, or a waypoint is wrong.</exception>
    public static Itinerary Of(double? distanceNm, IReadOnlyList<string> waypoints) => (distanceNm, waypoints.Count) switch
    {
        ({ } miles, 0) => new([new(miles)]),
        (not null, _) => throw new InputException("Waypoints give a route its distance. Leave out the distance, or them."),
        (_, >= 2 and <= MaxWaypoints) => new([.. Between([.. waypoints.Select(Waypoint.Parse)])]),
        _ => throw new InputException(
            $"A route takes 2 to {MaxWaypoints} waypoints. Give each, from the first to the last, or a distance instead."),
    };

    private static IEnumerable<ItineraryLeg> Between(Waypoint[] waypoints)
    {
        for (var i = 1; i < waypoints.Length; i++)
        {
            var way = new GreatCircle(waypoints[i - 1].Place, waypoints[i].Place);
            if (!way.IsDefined)
            {
                throw new InputException($"Waypoints {i} and {i + 1} are the same place, or opposite ones. Move one of them.");
            }

            yield return new(way.LengthNm, waypoints[i - 1].SpeedKn, way);
        }
    }
}

/// <summary>A leg without a way has no places, and so meets the ship's usual weather.</summary>
internal sealed record ItineraryLeg(double DistanceNm, double? SpeedKn = null, GreatCircle? Way = null);

/// <summary>A place on a route, and the speed from there on if it changes.</summary>
internal sealed record Waypoint(Position Place, double? SpeedKn)
{
    /// <summary>From <c>LATITUDE,LONGITUDE</c> or <c>LATITUDE,LONGITUDE,KNOTS</c>.</summary>
    public static Waypoint Parse(string text, int index)
    {
        var numbers = Array.ConvertAll(text.Split(',', 4), part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN);
        return numbers is [>= -90 and <= 90, >= -180 and <= 360, .. [] or [>= Plan.MinSpeedKn and <= Signals.MaxSpeedKn]]
            ? new(new(numbers[0], numbers[1]), numbers is [_, _, var speed] ? speed : null)
            : throw new InputException($"Waypoint {index + 1} cannot be {Vocabulary.Quote(text)}. Give latitude and longitude in "
                + Invariant($"degrees, and if you like {Plan.MinSpeedKn} to {Signals.MaxSpeedKn} kn: 51.95,4.05,12.5."));
    }
}
