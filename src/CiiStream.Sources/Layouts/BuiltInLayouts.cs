using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Layouts;

/// <summary>The layouts that a fleet file need not describe.</summary>
internal static class BuiltInLayouts
{
    /// <summary>Its columns are those of the table that NMEA is read as.</summary>
    public static Layout Nmea { get; } = new("nmea", ["time"], [.. new[]
    {
        Signal.Latitude, Signal.Longitude, Signal.Speed, Signal.Course, Signal.Heading, Signal.SpeedThroughWater,
        Signal.RateOfTurn, Signal.Draft, Signal.WindSpeed, Signal.ApparentWindSpeed, Signal.WindAngle,
    }.Select(signal => new SignalColumn(signal, signal.Name(), Unit.Identity))], [])
    {
        IsBroadcast = true,
    };

    public static IReadOnlyList<Layout> All { get; } =
    [
        Nmea,
        Ais("marinecadastre", "BaseDateTime", "LAT", "LON", "Draft") with
        {
            Aliases = new Dictionary<string, string> { ["LAT"] = "latitude", ["LON"] = "longitude" },
        },
        Ais("danish", "# Timestamp", "Latitude", "Longitude", "Draught", Column(Signal.RateOfTurn, "ROT", -709, 709)) with
        {
            Aliases = new Dictionary<string, string> { ["# Timestamp"] = "Timestamp" },
            DateOrder = DateOrder.Dmy,
        },
    ];

    // AIS says "not available" by a value just past the range: 91, 181, 102.3, 360, 511, and a draught of 0.
    private static Layout Ais(
        string name, string time, string latitude, string longitude, string draft, params SignalColumn[] more) =>
        new(name, [time],
        [
            Column(Signal.Latitude, latitude, -90, 90), Column(Signal.Longitude, longitude, -180, 180),
            Column(Signal.Speed, "SOG", 0, 102.2), Column(Signal.Course, "COG", 0, 359.9),
            Column(Signal.Heading, "Heading", 0, 359.9), Column(Signal.Draft, draft, 0.1, 25.5), .. more,
        ], [])
        {
            IsBroadcast = true,
            MmsiColumn = "MMSI",
        };

    private static SignalColumn Column(Signal signal, string name, double min, double max) =>
        new(signal, name, Unit.Identity) { Available = new(min, max) };
}
