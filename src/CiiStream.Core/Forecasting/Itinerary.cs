using System.Globalization;
using CiiStream.Core.Geography;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>A route before departure: great circles from each waypoint to the next.</summary>
internal sealed record Itinerary(IReadOnlyList<Waypoint> Waypoints)
{
    public const int MaxWaypoints = 1_000;

    /// <summary>Null to depart at the end of the ship's data.</summary>
    public DateTime? Departure { get; init; }

    /// <summary>Over ground, until a waypoint gives another; null for the ship's usual.</summary>
    public double? SpeedKn { get; init; }

    public double? DraftM { get; init; }

    public double? TrimM { get; init; }

    /// <exception cref="InputException">A waypoint is wrong, or there are too few or too many.</exception>
    public static Itinerary Through(IReadOnlyList<string> waypoints) => waypoints.Count is >= 2 and <= MaxWaypoints
        ? new([.. waypoints.Select(Waypoint.Parse)])
        : throw new InputException($"A route takes 2 to {MaxWaypoints} waypoints. Give each, from the first to the last.");
}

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
