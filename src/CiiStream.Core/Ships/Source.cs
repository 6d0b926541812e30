namespace CiiStream.Core.Ships;

/// <summary>One of the systems that speak for a ship, at a pace of its own: an engine log, a GPS, the noon reports.</summary>
/// <param name="FirstMeter">Where its meters begin among the ship's.</param>
internal sealed record Source(int FirstMeter, IReadOnlyList<FuelMeter> Meters, IReadOnlyList<Signal> Sensors)
{
    /// <summary>
    /// NMEA and AIS. A signal that they leave out is no fault, and their positions are better than their speed.
    /// </summary>
    public bool IsBroadcast { get; init; }

    /// <summary>Each row carries its own fuel, so a row that is lost takes its fuel with it.</summary>
    public bool LogsAmounts => Meters.Count > 0 && Meters.All(meter => meter.Kind is MeterKind.Amount);

    public bool GivesDistance =>
        Sensors.Any(each => each is Signal.Distance or Signal.Odometer or Signal.Speed or Signal.Latitude);
}
