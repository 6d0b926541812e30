namespace CiiStream.Core.Ships;

/// <summary>
/// One system that sends a ship's data at its own rate, such as an engine log, a GPS or the noon reports.
/// <paramref name="FirstMeter"/> is the index of its first meter among the ship's.
/// </summary>
internal sealed record Source(int FirstMeter, IReadOnlyList<FuelMeter> Meters, IReadOnlyList<Signal> Sensors)
{
    /// <summary>
    /// NMEA and AIS. A signal that they leave out is no fault, and their positions are better than their speed.
    /// </summary>
    public bool IsBroadcast { get; init; }

    /// <summary>A standard form that ships complete in part. A blank signal is no fault, and is not filled in.</summary>
    public bool HasOptionalSignals { get; init; }

    /// <summary>Each row carries its own fuel amount, so the fuel of a lost row cannot be recovered.</summary>
    public bool LogsAmounts => Meters.Count > 0 && Meters.All(meter => meter.Kind is MeterKind.Amount or MeterKind.Stock);

    /// <summary>Its rows are reports of the time since the row before, which their sender may correct.</summary>
    public bool SendsReports => LogsAmounts || Sensors.Any(each => each is Signal.Distance or Signal.HoursCovered);

    public bool GivesDistance =>
        Sensors.Any(each => each is Signal.Distance or Signal.Odometer or Signal.Speed or Signal.Latitude);
}
