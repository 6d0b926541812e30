namespace CiiStream.Simulation;

/// <summary>A ship's true hourly history, simulated lazily. Safe to share between threads.</summary>
internal sealed class SimulatedHistory
{
    private readonly List<SimulatedHour> _hours = [];
    private readonly IEnumerator<SimulatedHour> _future;
    private readonly DateTime _origin;

    public SimulatedHistory(Scenario scenario)
    {
        var simulator = new VoyageSimulator(scenario);
        _origin = simulator.Origin;
        _future = simulator.Hours().GetEnumerator();
    }

    /// <summary>The hour in which a time lies.</summary>
    public SimulatedHour HourAt(DateTime time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, _origin);
        var index = (int)((time - _origin).Ticks / TimeSpan.TicksPerHour);
        lock (_hours)
        {
            while (_hours.Count <= index && _future.MoveNext())
            {
                _hours.Add(_future.Current);
            }

            return _hours[index];
        }
    }

    public SimulatedTotals TallyAt(DateTime time)
    {
        var hour = HourAt(time);
        return hour.Before + hour.AddedBy((double)(time.Ticks % TimeSpan.TicksPerHour) / TimeSpan.TicksPerHour);
    }
}
