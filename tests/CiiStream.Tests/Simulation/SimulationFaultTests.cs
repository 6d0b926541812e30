using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Simulation;

namespace CiiStream.Tests.Simulation;

/// <summary>Six hourly readings at sea; a fault begins after the second. Meter 0 counts tonnes and meter 1 is a rate.</summary>
public class SimulationFaultTests
{
    private static readonly Scenario Bulker = Scenarios.Docking(2026);
    private static readonly List<Reading> Sound = Log(Bulker);

    [Fact]
    public void Reset_counter_starts_from_zero() =>
        Assert.Equal(Sound[5].Fuel(0) - Sound[1].Fuel(0), With(FaultKind.CounterReset)[5].Fuel(0), 0.001);

    [Fact]
    public void Flickering_counter_steps_back_and_recovers()
    {
        var log = With(FaultKind.Flicker, hours: 2);
        Assert.Single(log.Zip(log.Skip(1)), pair => pair.Second.Fuel(0) < pair.First.Fuel(0));
        Assert.Equal(Sound[4].Fuel(0), log[4].Fuel(0));
    }

    [Fact]
    public void Dead_meter_stands_still_and_never_catches_up()
    {
        var log = With(FaultKind.DeadMeter, hours: 2);
        Assert.Equal(log[1].Fuel(0), log[3].Fuel(0), 0.001);
        Assert.Equal(0, log[3].Fuel(1));
        Assert.Equal(Sound[5].Fuel(0) - Sound[3].Fuel(0), log[5].Fuel(0) - log[1].Fuel(0), 0.001);
    }

    [Fact]
    public void Gap_drops_readings_and_a_duplicate_repeats_one()
    {
        Assert.Equal(Values([.. Sound[..2], .. Sound[4..]]), Values(With(FaultKind.Gap, hours: 2)));
        Assert.Equal(Values([.. Sound[..3], .. Sound[2..]]), Values(With(FaultKind.DuplicateRow)));
    }

    [Fact]
    public void Passing_faults_spoil_one_reading()
    {
        Assert.Equal(Sound[2].Fuel(0) + 5_000, Spoiled(FaultKind.Spike).Fuel(0), 0.001);
        Assert.Equal(9999, Spoiled(FaultKind.Sentinel)[Signal.Speed]);
        Assert.Equal(0, Spoiled(FaultKind.ZeroDraft)[Signal.Draft]);
        Assert.Equal(Sound[2][Signal.Latitude] + 5, Spoiled(FaultKind.PositionJump)[Signal.Latitude], 0.001);
    }

    [Fact]
    public void Scheduled_faults_are_of_every_kind_and_leave_the_truth_alone()
    {
        var faulty = Bulker.WithFaults();
        var kinds = faulty.Faults.Where(fault => fault.From.Year == 2026).Select(fault => fault.Kind);

        Assert.Equal(Enum.GetValues<FaultKind>(), kinds.Distinct().Order());
        Assert.Equal(Bulker.Simulate().TruthOf(2026), faulty.Simulate().TruthOf(2026));
    }

    private static Reading Spoiled(FaultKind kind) =>
        Assert.Single(With(kind).Zip(Sound), pair => Reading.CompareValues(pair.First, pair.Second) != 0).First;

    private static List<Reading> With(FaultKind kind, int hours = 1) =>
        Log(Bulker with { Faults = [new(kind, Bulker.Start.AddHours(1), hours)] });

    private static List<Reading> Log(Scenario scenario) =>
        [.. scenario.Simulate().Readings(scenario.Start, scenario.Start.AddHours(5), TimeSpan.FromHours(1))];

    private static string Values(List<Reading> log) => Bulker.Simulate().Csv(log);
}
