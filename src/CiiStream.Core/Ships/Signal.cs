namespace CiiStream.Core.Ships;

/// <summary>What a sensor can say besides fuel, in kn, nm, m, m/s, degrees, kW and hours; periods in seconds.</summary>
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
    /// <summary>Significant, of wind waves and swell together.</summary>
    WaveHeight,
    WavePeriod,
    SwellHeight,
    SwellPeriod,
    WindWaveHeight,
    WindWavePeriod,

    /// <summary>In m/s.</summary>
    CurrentSpeed,

    /// <summary>In °C.</summary>
    SeaTemperature,

    /// <summary>Degrees a minute, to starboard.</summary>
    RateOfTurn,

    /// <summary>In tonnes.</summary>
    Displacement,

    /// <summary>Tonnes on board.</summary>
    Cargo,
    Heading,

    /// <summary>Where the wind comes from, clockwise from north.</summary>
    WindDirection,

    /// <summary>Where the wind comes from, clockwise from the bow.</summary>
    WindAngle,

    /// <summary>Where the waves come from, clockwise from north.</summary>
    WaveDirection,

    /// <summary>Where the waves come from, clockwise from the bow.</summary>
    WaveAngle,
    SwellAngle,
    WindWaveAngle,

    /// <summary>Where the current goes, clockwise from the bow.</summary>
    CurrentAngle,
    SwellDirection,
    WindWaveDirection,

    /// <summary>Where the current goes, clockwise from north.</summary>
    CurrentDirection,
    CurrentEast,
    CurrentNorth,

    /// <summary>Over ground. It stands in for a missing heading.</summary>
    Course,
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
