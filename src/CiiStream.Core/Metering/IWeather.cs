using CiiStream.Core.Geography;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>Supplies weather to the pipeline. It may be called from several threads at once.</summary>
internal interface IWeather
{
    /// <summary>
    /// The signals that it may know: components of wind and current, heights, periods, directions, temperature.
    /// </summary>
    IReadOnlyList<Signal> Signals { get; }

    /// <summary>In the signal's own unit; NaN where no file covers the place and time.</summary>
    double At(Signal signal, DateTime time, Position place);
}
