using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Sources.Weather;

/// <summary>Counts for how many of one ship's readings the files have any weather. Use it from one thread only.</summary>
internal sealed class WeatherCoverage(IWeather weather) : IWeather
{
    private DateTime _asked;
    private DateTime _answered;
    private long _readings;
    private long _matches;
    private (DateTime Time, Position Place) _firstMiss;

    public IReadOnlyList<Signal> Signals => weather.Signals;

    public bool WasAsked => _readings > 0;

    /// <summary>Null if at least half of the readings were matched.</summary>
    public string? Warning
    {
        get
        {
            if (!WasAsked)
            {
                return "--weather was not used: no reading under way has a position and lacks what the files give.";
            }

            var (time, place) = _firstMiss;
            var matches = _matches == 0 ? "none" : Invariant($"only {_matches:N0}");
            return 2 * _matches >= _readings ? null
                : Invariant($"--weather matches {matches} of {_readings:N0} readings ")
                    + Invariant($"under way. The first without weather is at {FieldValue.Iso(time)}, latitude ")
                    + Invariant($"{place.Latitude:0.##}, longitude {place.Longitude:0.##}. Check the files' dates and area.");
        }
    }

    public double At(Signal signal, DateTime time, Position place)
    {
        if (time != _asked)
        {
            _firstMiss = _matches == _readings ? (time, place) : _firstMiss;
            _asked = time;
            _readings++;
        }

        var value = weather.At(signal, time, place);
        if (!double.IsNaN(value) && time != _answered)
        {
            _answered = time;
            _matches++;
        }

        return value;
    }
}
