using CiiStream.Core.Metering;
using CiiStream.Core.Ships;

namespace CiiStream.Simulation;

/// <summary>Simulated instruments: they round the true values and apply the scenario's faults. They keep no state.</summary>
internal sealed class SimulatedInstruments(Scenario scenario, SimulatedHistory history, IReadOnlyList<FuelLine> lines)
{
    private const double FirstCountT = 1_250;
    private const double FlickerT = 0.002;
    private const double SpikeT = 5_000;
    private const double Sentinel = 9999;

    private readonly double[] _tonnesPerUnit = [.. lines.Select(line => line.Meter.TonnesPerUnit)];
    private readonly Fault[] _counterFaults = [.. scenario.Faults
        .Where(fault => fault.Kind is FaultKind.CounterReset or FaultKind.DeadMeter)
        .OrderByDescending(fault => fault.From)];

    public IReadOnlyList<Signal> Sensors { get; } =
    [
        Signal.Speed, Signal.SpeedThroughWater, Signal.Rpm, Signal.ShaftPower,
        .. scenario.Design.PitchDeg is null ? Array.Empty<Signal>() : [Signal.Pitch],
        Signal.Heel, Signal.Trim, Signal.Draft, Signal.WindSpeed, Signal.WaveHeight, Signal.Cargo,
        Signal.Heading, Signal.WindDirection, Signal.WaveDirection, Signal.Latitude, Signal.Longitude,
    ];

    /// <summary>Steps count from each whole hour, so that no interval spans two and all steps meet on the hour.</summary>
    public IEnumerable<Reading> Read(DateTime after, DateTime until, TimeSpan step)
    {
        for (var start = after.AddTicks(-(after.Ticks % TimeSpan.TicksPerHour)); start < until; start = start.AddHours(1))
        {
            var hour = history.HourAt(start);
            var end = start.AddHours(1);
            var faults = FaultsAt(start);
            for (var opens = start; opens < end && !faults.Contains(FaultKind.Gap); opens += step)
            {
                var closes = opens + step < end ? opens + step : end;
                if (closes <= after || closes > until)
                {
                    continue;
                }

                var reading = new Reading(closes) { Voyage = hour.Voyage.Id };
                var from = (opens - start).TotalHours;
                var to = (closes - start).TotalHours;
                ReadSignals(ref reading, hour, from, to);
                ReadFuel(ref reading, hour, from, to);
                foreach (var fault in faults)
                {
                    ApplyFault(ref reading, fault, opens, step);
                }

                yield return reading;
                if (closes == end && faults.Contains(FaultKind.DuplicateRow))
                {
                    yield return reading;
                }
            }
        }
    }

    // Adding zero turns −0 into 0.
    private static double Round(double value, int decimals) => Math.Round(value, decimals) + 0.0;

    private static double Bearing(double degrees) => ((Math.Round(degrees) % 360) + 360) % 360;

    private FaultKind[] FaultsAt(DateTime time) =>
        [.. scenario.Faults.Where(fault => fault.From <= time && time < fault.Until).Select(fault => fault.Kind)];

    private void ReadSignals(ref Reading reading, SimulatedHour hour, double from, double to)
    {
        var design = scenario.Design;
        var swing = SimulatedHour.Swing(from, to);
        var surge = 1 + (SimulatedHour.SpeedSwing * swing);
        var pace = hour.SpeedThroughWaterKn * surge / design.SpeedKn;
        var position = hour.Voyage.Passage.PositionAt(hour.MilesDone + hour.AddedBy(to).DistanceNm);

        reading[Signal.Speed] = Round(hour.Added.DistanceNm * surge, 3);
        reading[Signal.SpeedThroughWater] = Round(hour.SpeedThroughWaterKn * surge, 2);
        reading[Signal.Rpm] = Round(design.Rpm * (design.PitchDeg is not null && hour.IsUnderWay ? 1 : pace), 1);
        reading[Signal.ShaftPower] = 10 * Round(hour.ShaftPowerKw * (1 + (3 * SimulatedHour.SpeedSwing * swing)) / 10, 0);
        reading[Signal.Pitch] = design.PitchDeg is { } pitch ? Round(pitch * pace, 1) : double.NaN;
        reading[Signal.Heel] = Round(hour.HeelDeg + (0.03 * hour.Weather.WaveM * swing), 2);
        reading[Signal.Trim] = Round(hour.TrimM, 2);
        reading[Signal.Draft] = hour.Voyage.DraftM;
        reading[Signal.Cargo] = Round(hour.Voyage.CargoT, 0);
        reading[Signal.WindSpeed] = Round(hour.Weather.WindMs * (1 - (0.1 * swing)), 1);
        reading[Signal.WaveHeight] = Round(hour.Weather.WaveM, 2);
        reading[Signal.Heading] = Bearing(hour.HeadingDeg);
        reading[Signal.WindDirection] = Bearing(hour.Weather.WindDeg + (5 * swing));
        reading[Signal.WaveDirection] = Bearing(hour.Weather.WaveDeg);
        reading[Signal.Latitude] = Round(position.Latitude, 5);
        reading[Signal.Longitude] = Round(position.Longitude, 5);
    }

    private void ReadFuel(ref Reading reading, SimulatedHour hour, double from, double to)
    {
        var burned = hour.AddedBy(to) - hour.AddedBy(from);
        var counted = CounterTotals(reading.Time);
        for (var i = 0; i < lines.Count; i++)
        {
            SetMeter(ref reading, i, IsCounter(i) ? lines[i].Tonnes(counted) : lines[i].Tonnes(burned) / (to - from));
        }
    }

    // The counters' totals since they were last reset.
    private SimulatedTotals CounterTotals(DateTime time)
    {
        var tally = history.TallyAt(time);
        foreach (var fault in _counterFaults)
        {
            if (fault.From >= time)
            {
                continue;
            }

            if (fault.Kind is FaultKind.CounterReset)
            {
                return tally - history.TallyAt(fault.From);
            }

            tally -= history.TallyAt(time < fault.Until ? time : fault.Until) - history.TallyAt(fault.From);
        }

        return tally + new SimulatedTotals(0, 0, FirstCountT, FirstCountT, FirstCountT, FirstCountT);
    }

    private void ApplyFault(ref Reading reading, FaultKind fault, DateTime opens, TimeSpan step)
    {
        var isOnTheHour = reading.Time.Ticks % TimeSpan.TicksPerHour == 0;
        switch (fault)
        {
            case FaultKind.Flicker when opens.Ticks / step.Ticks % 2 == 0:
                foreach (var i in Enumerable.Range(0, lines.Count).Where(IsCounter))
                {
                    SetMeter(ref reading, i, Math.Max(0, lines[i].Tonnes(CounterTotals(opens)) - FlickerT));
                }

                break;
            case FaultKind.DeadMeter:
                foreach (var i in Enumerable.Range(0, lines.Count).Where(i => !IsCounter(i)))
                {
                    SetMeter(ref reading, i, 0);
                }

                break;
            case FaultKind.Spike when isOnTheHour:
                SetMeter(ref reading, 0, (reading.Fuel(0) * _tonnesPerUnit[0]) + SpikeT);
                break;
            case FaultKind.Sentinel:
                reading[Signal.WindSpeed] = Sentinel;
                reading[Signal.Speed] = Sentinel;
                break;
            case FaultKind.ZeroDraft:
                reading[Signal.Draft] = 0;
                break;
            case FaultKind.PositionJump when isOnTheHour:
                reading[Signal.Latitude] = Round(reading[Signal.Latitude] + 5, 5);
                break;
        }
    }

    private bool IsCounter(int meter) => lines[meter].Gauge.Kind is MeterKind.Counter;

    private void SetMeter(ref Reading reading, int meter, double tonnes) =>
        reading.SetFuel(meter, Round(tonnes / _tonnesPerUnit[meter], lines[meter].Gauge.Decimals));
}
