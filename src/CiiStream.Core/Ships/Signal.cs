namespace CiiStream.Core.Ships;

/// <summary>
/// What a sensor can measure besides fuel. Units are kn, nm, m, m/s, degrees, kW and hours; periods are in seconds.
/// </summary>
public enum Signal
{
    /// <summary>Speed over ground, in knots.</summary>
    Speed,

    /// <summary>In knots, as a speed log measures it.</summary>
    SpeedThroughWater,

    /// <summary>Shaft revolutions per minute; negative astern.</summary>
    Rpm,

    /// <summary>In kilowatts.</summary>
    ShaftPower,

    /// <summary>Propeller pitch, in degrees.</summary>
    Pitch,

    /// <summary>In degrees, with opposite signs for the two sides.</summary>
    Heel,

    /// <summary>Aft draft less fore draft, in metres.</summary>
    Trim,

    /// <summary>Mean draft in metres. If missing, it is the mean of the fore and aft drafts.</summary>
    Draft,

    /// <summary>True wind speed, in m/s.</summary>
    WindSpeed,
    /// <summary>Significant height of wind waves and swell together, in metres.</summary>
    WaveHeight,

    /// <summary>Period of wind waves and swell together, in seconds.</summary>
    WavePeriod,

    /// <summary>Significant height of the swell alone, in metres.</summary>
    SwellHeight,

    /// <summary>Period of the swell alone, in seconds.</summary>
    SwellPeriod,

    /// <summary>Significant height of the wind waves alone, in metres.</summary>
    WindWaveHeight,

    /// <summary>Period of the wind waves alone, in seconds.</summary>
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

    /// <summary>Where the bow points, in degrees clockwise from north.</summary>
    Heading,

    /// <summary>Where the wind comes from, clockwise from north.</summary>
    WindDirection,

    /// <summary>Where the wind comes from, clockwise from the bow.</summary>
    WindAngle,

    /// <summary>Where the waves come from, clockwise from north.</summary>
    WaveDirection,

    /// <summary>Where the waves come from, clockwise from the bow.</summary>
    WaveAngle,

    /// <summary>Where the swell comes from, clockwise from the bow.</summary>
    SwellAngle,

    /// <summary>Where the wind waves come from, clockwise from the bow.</summary>
    WindWaveAngle,

    /// <summary>Where the current goes, clockwise from the bow.</summary>
    CurrentAngle,

    /// <summary>Where the swell comes from, clockwise from north.</summary>
    SwellDirection,

    /// <summary>Where the wind waves come from, clockwise from north.</summary>
    WindWaveDirection,

    /// <summary>Where the current goes, clockwise from north.</summary>
    CurrentDirection,

    /// <summary>The current's component towards the east, in m/s.</summary>
    CurrentEast,

    /// <summary>The current's component towards the north, in m/s.</summary>
    CurrentNorth,

    /// <summary>Course over ground, clockwise from north. It is used when the heading is missing.</summary>
    Course,

    /// <summary>Draft at the bow, in metres.</summary>
    DraftFore,

    /// <summary>Draft at the stern, in metres.</summary>
    DraftAft,

    /// <summary>
    /// Wind speed as measured on board, in m/s. With it, <see cref="WindAngle"/> is read as the apparent angle.
    /// </summary>
    ApparentWindSpeed,

    /// <summary>The true wind's component towards the east, in m/s.</summary>
    WindEast,

    /// <summary>The true wind's component towards the north, in m/s.</summary>
    WindNorth,

    /// <summary>Degrees north, from −90 to 90.</summary>
    Latitude,

    /// <summary>Degrees east, from −180 to 360.</summary>
    Longitude,

    /// <summary>Miles since the reading before, or on the report's date.</summary>
    Distance,

    /// <summary>A running total of miles.</summary>
    Odometer,

    /// <summary>Steaming time since the reading before, or on the report's date.</summary>
    HoursUnderWay,

    /// <summary>The hours up to its time that a report covers, where it states them.</summary>
    HoursCovered,

    /// <summary>Tonnes of all fuels on board. It only serves to check the reported consumption.</summary>
    Stock,

    /// <summary>Tonnes of all fuels received since the report before. It only serves to check <see cref="Stock"/>.</summary>
    Bunkered,
}
