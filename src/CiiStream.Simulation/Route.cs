using CiiStream.Core.Geography;

namespace CiiStream.Simulation;

/// <summary>A waypoint. One with a name is the anchorage of a port.</summary>
internal sealed record TurningPoint(double Latitude, double Longitude, string? Port = null);

/// <summary>A line from a home port through other ports, sailed out and back.</summary>
internal sealed class Route
{
    public Route(bool loadsAtHome, params TurningPoint[] line)
    {
        var ports = line.Index().Where(point => point.Item.Port is not null).Select(point => point.Index).ToList();
        var legs = ports.Zip(ports.Skip(1), (first, last) => line[first..(last + 1)]).ToList();
        RoundTrip =
        [
            .. legs.Select(leg => new Passage(leg, carriesBulk: loadsAtHome)),
            .. Enumerable.Reverse(legs).Select(leg => new Passage([.. Enumerable.Reverse(leg)], carriesBulk: !loadsAtHome)),
        ];
    }

    public IReadOnlyList<Passage> RoundTrip { get; }

    public string Home => RoundTrip[0].From;
}

/// <summary>The way from one port to the next.</summary>
internal sealed class Passage
{
    // Over so short a piece, a straight line on the chart is as long as the great circle.
    private const double PieceNm = 20;

    private readonly List<Position> _points;
    private readonly List<double> _milesAt = [0];

    public Passage(TurningPoint[] line, bool carriesBulk)
    {
        From = line[0].Port!;
        To = line[^1].Port!;
        CarriesBulk = carriesBulk;
        _points = [new(line[0].Latitude, line[0].Longitude)];
        foreach (var waypoint in line.Skip(1))
        {
            var start = _points[^1];
            var end = new Position(waypoint.Latitude, waypoint.Longitude);
            var pieces = Math.Ceiling(start.DistanceNmTo(end) / PieceNm);
            for (var piece = 1; piece <= pieces; piece++)
            {
                _points.Add(Between(start, end, piece / pieces));
                _milesAt.Add(_milesAt[^1] + _points[^2].DistanceNmTo(_points[^1]));
            }
        }
    }

    public string From { get; }

    public string To { get; }

    /// <summary>Whether bulk cargo moves in this direction. A ship in that trade sails the other way in ballast.</summary>
    public bool CarriesBulk { get; }

    public double LengthNm => _milesAt[^1];

    public Position PositionAt(double miles)
    {
        var i = PieceAt(miles);
        return Between(_points[i], _points[i + 1], (miles - _milesAt[i]) / (_milesAt[i + 1] - _milesAt[i]));
    }

    public double HeadingAt(double miles)
    {
        var i = PieceAt(miles);
        var start = _points[i];
        var end = _points[i + 1];
        var east = (end.Longitude - start.Longitude) * double.CosPi(start.Latitude / 180);
        return 180 * double.Atan2Pi(east, end.Latitude - start.Latitude);
    }

    private static Position Between(Position start, Position end, double part) =>
        new(double.Lerp(start.Latitude, end.Latitude, part), double.Lerp(start.Longitude, end.Longitude, part));

    private int PieceAt(double miles)
    {
        var found = _milesAt.BinarySearch(miles);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, _points.Count - 2);
    }
}
