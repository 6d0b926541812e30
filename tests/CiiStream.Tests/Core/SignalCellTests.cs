using CiiStream.Core.Metering;
using CiiStream.Core.Ships;

namespace CiiStream.Tests.Core;

/// <summary>These fail when a signal is added and <see cref="Signals"/> is not brought in line.</summary>
public class SignalCellTests
{
    private static readonly Signal[] All = Enum.GetValues<Signal>();

    [Fact]
    public void Signals_are_numbered_from_zero_up_to_their_count() =>
        Assert.Equal(Enumerable.Range(0, Signals.Count), All.Select(signal => (int)signal));

    [Fact]
    public void Each_signal_and_fuel_meter_has_cells_of_its_own()
    {
        var meters = Enumerable.Range(0, Ship.MaxMeters).ToList();
        var reading = new Reading(new DateTime(2025, 1, 1));
        meters.ForEach(meter => reading.SetFuel(meter, 1_000 + meter, 2_000 + meter));
        Array.ForEach(All, signal => reading[signal] = (int)signal);

        Assert.All(meters, meter => Assert.Equal(1_000 + meter, reading.Fuel(meter)));
        Assert.All(meters, meter => Assert.Equal(2_000 + meter, reading.Share(meter)));
        Assert.All(All, signal => Assert.Equal((int)signal, reading[signal]));
    }

    [Fact]
    public void Each_averaged_signal_and_no_other_has_a_window_field() =>
        Assert.Equal(All[..Signals.AveragedCount], Signals.Means.Select(mean => mean.Signal));
}
