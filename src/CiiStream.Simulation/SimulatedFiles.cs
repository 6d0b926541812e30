using System.Globalization;
using System.Text;
using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Voyages;
using static System.FormattableString;

namespace CiiStream.Simulation;

/// <summary>Simulated ships as text: logs, and the fleet file that reads them back to the same values.</summary>
internal static class SimulatedFiles
{
    public const string FleetComment = "# Simulated data: these ships do not exist. Written by `ciistream simulate`.";

    public static string FleetToml(IEnumerable<SimulatedShip> ships) => $"{FleetComment}\n{string.Concat(ships.Select(Toml))}";

    public static string CsvHeader(this SimulatedShip simulated) => string.Join(',',
        ["time", "voyage", .. simulated.Ship.Sensors.Select(Column), .. simulated.Ship.Meters.Select(meter => meter.Name)]);

    /// <summary>The header, then a row for each of the ship's <paramref name="readings"/>.</summary>
    public static string Csv(this SimulatedShip simulated, IEnumerable<Reading> readings)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        simulated.WriteCsv(text, readings);
        return text.ToString();
    }

    /// <inheritdoc cref="Csv"/>
    public static void WriteCsv(this SimulatedShip simulated, TextWriter text, IEnumerable<Reading> readings)
    {
        text.Write($"{simulated.CsvHeader()}\n");
        var row = new StringBuilder();
        foreach (var reading in readings)
        {
            row.Clear().Append(CultureInfo.InvariantCulture, $"{reading.Time:s}Z,{reading.Voyage}");
            foreach (var signal in simulated.Ship.Sensors)
            {
                row.Append(CultureInfo.InvariantCulture, $",{reading[signal]}");
            }

            for (var meter = 0; meter < simulated.Ship.Meters.Count; meter++)
            {
                row.Append(CultureInfo.InvariantCulture, $",{reading.Fuel(meter)}");
            }

            text.Write(row.Append('\n'));
        }
    }

    private static string Column(Signal signal) =>
        Signals.Means.FirstOrDefault(mean => mean.Signal == signal).Field ?? signal.Name();

    private static string Toml(SimulatedShip simulated)
    {
        var ship = simulated.Ship;
        var pitch = ship.Advice.MinPitchDeg is { } degrees ? Invariant($", min_pitch_deg = {degrees}") : "";
        return Invariant($$"""

            [[ship]]
            id = "{{ship.Id}}"
            name = "{{ship.Name}}"
            type = "{{ship.Particulars.Type.Name()}}"
            dwt = {{ship.Particulars.Dwt}}
            gt = {{ship.Particulars.Gt}}
            layout = "{{ship.Id}}"
            advice = { best_trim_m = {{ship.Advice.BestTrimM}}, max_trim_m = {{ship.Advice.MaxTrimM}}{{pitch}} }
            draft_table = [{{string.Join(", ", ship.VoyageSettings.DraftTable.Select(row => Pair(row.DraftM, row.Tonnes)))}}]
            {{string.Concat(ship.VoyageSettings.Schedules.Select(Toml))}}
            [layout.{{ship.Id}}]
            time = "time"
            voyage = "voyage"
            {{string.Join('\n', ship.Sensors.Select(signal => $"{signal.Name()} = \"{Column(signal)}\""))}}
            fuel = [
            {{string.Join('\n', simulated.FuelLines.Select(Toml))}}
            ]

            """);
    }

    private static string Toml(Schedule schedule) => Invariant($"""

        [[ship.schedule]]
        name = "{schedule.Name}"
        from = {Pair(schedule.From!.Value)}
        to = {Pair(schedule.To!.Value)}
        distance_nm = {schedule.DistanceNm}
        hours = {schedule.Hours}

        """);

    private static string Pair(Position place) => Pair(place.Latitude, place.Longitude);

    private static string Pair(double first, double second) => Invariant($"[{first}, {second}]");

    private static string Toml(FuelLine line)
    {
        var density = line.DensityKgL is { } kgPerLitre ? Invariant($", density_kg_l = {kgPerLitre}") : "";
        return $"  {{ column = \"{line.Meter.Name}\", kind = \"{line.Gauge.Kind.Name()}\", unit = \"{line.Gauge.Unit}\""
            + $"{density}, grade = \"{line.Grade.Name}\", consumer = \"{line.Consumer.Name()}\" }},";
    }
}
