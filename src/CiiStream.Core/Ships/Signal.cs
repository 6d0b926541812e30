namespace CiiStream.Core.Ships;

/// <summary>What a sensor can say besides fuel, in kn, nm, m, m/s, degrees, kW and hours.</summary>
public enum Signal
{
    /// <summary>Over ground.</summary>
    Speed,
    SpeedThroughWater,
    Rpm,
    ShaftPower,

    /// <summary>Of the propeller.</summary>
    Pitch,
    Heel,

    /// <summary>Aft draft less fore draft.</summary>
    Trim,
    Draft,

    /// <summary>Of the true wind.</summary>
    WindSpeed,
    WaveHeight,
    Heading,

    /// <summary>Where the wind comes from, clockwise from north.</summary>
    WindDirection,

    /// <summary>Where the wind comes from, clockwise from the bow.</summary>
    WindAngle,

    /// <summary>Where the waves come from, clockwise from north.</summary>
    WaveDirection,
    DraftFore,
    DraftAft,

    /// <summary>As felt on board.</summary>
    ApparentWindSpeed,
    WindEast,
    WindNorth,
    Latitude,
    Longitude,

    /// <summary>Miles since the reading before, or on the report's date.</summary>
    Distance,

    /// <summary>A running total of miles.</summary>
    Odometer,

    /// <summary>Steaming time since the reading before, or on the report's date.</summary>
    HoursUnderWay,
}
