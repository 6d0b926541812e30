using CiiStream.Analysis.Formats;
using CiiStream.App.Output;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Sources.Tables;

namespace CiiStream.App.Replays;

/// <summary>
/// Runs a simulated ship through the pipeline on an idle core and discards the output, so that the JIT compiles the
/// replay's code while the command line and the fleet file are read. It shares no state with the real replay.
/// </summary>
internal static class JitWarmUp
{
    // Enough days for a projection, and enough readings for the JIT to optimise the per-reading code.
    private const int Days = 15;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Run(TextWriter.Null)) { IsBackground = true }.Start();
        }
    }

    public static void Run(TextWriter results)
    {
        using var table = new CsvReader(new MemoryStream([.. "time,fuel\n2025-01-01 00:00,0\n"u8]), "");
        var ship = new Ship("rehearsal", new(ShipType.Tanker, 100_000))
        {
            Meters = [new("fuel", MeterKind.Counter, FuelGrade.Standard["hfo"])],
            Sensors = [Signal.Speed],
        };
        var readings = new ReadingSubject();
        var printer = new WindowPrinter(OutputFormat.Csv, results, [ship], Period.Day, hasModels: false);
        using var printing = readings.ToWindows(ship, new() { Periods = [Period.Day] }).Subscribe(printer.Write);
        for (var minute = 0; minute <= Days * TimeSpan.MinutesPerDay; minute++)
        {
            var reading = new Reading(new DateTime(2025, 1, 1).AddMinutes(minute)) { [Signal.Speed] = 12 };
            reading.SetFuel(0, minute / 50.0);
            readings.Push(ref reading);
        }
    }
}
