using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Weather;

/// <summary>What ERA5 and Copernicus Marine call each signal, and how their units become ours.</summary>
internal static class WeatherVariables
{
    /// <summary>Of a signal's names, the first that a file has is used.</summary>
    public static IReadOnlyList<(Signal Signal, string[] Names)> Variables { get; } =
    [
        (Signal.WindEast, ["u10", "10u", "eastward_wind"]),
        (Signal.WindNorth, ["v10", "10v", "northward_wind"]),
        (Signal.CurrentEast, ["utotal", "uo"]),
        (Signal.CurrentNorth, ["vtotal", "vo"]),
        (Signal.WaveHeight, ["swh", "VHM0"]),
        (Signal.WavePeriod, ["mwp", "VTM10", "mp2", "VTM02", "pp1d", "VTPK"]),
        (Signal.WaveDirection, ["mwd", "VMDR"]),
        (Signal.SwellHeight, ["shts", "VHM0_SW1"]),
        (Signal.SwellPeriod, ["mpts", "VTM01_SW1"]),
        (Signal.SwellDirection, ["mdts", "VMDR_SW1"]),
        (Signal.WindWaveHeight, ["shww", "VHM0_WW"]),
        (Signal.WindWavePeriod, ["mpww", "VTM01_WW"]),
        (Signal.WindWaveDirection, ["mdww", "VMDR_WW"]),
        (Signal.SeaTemperature, ["sst", "thetao", "analysed_sst"]),
    ];

    /// <summary>Converts a stored number to the signal's unit; NaN for land, and for values outside the signal's range.</summary>
    public static Func<double, double> Unpacker(Signal signal, Variable variable)
    {
        var fill = variable.Number("_FillValue");
        var missing = variable.Number("missing_value");
        var scale = variable.Number("scale_factor") ?? 1;
        var offset = variable.Number("add_offset") ?? 0;
        var (factor, shift) = Conversion(signal, variable);

        // Packing rounds, so a calm sea may come out slightly below zero.
        var (min, max) = Signals.Range(signal);
        var slack = variable.Number("scale_factor") is null or 1 ? 0 : Math.Abs(scale * factor);
        return stored => stored != fill && stored != missing && (((stored * scale) + offset) * factor) + shift is var value
            && value >= min - slack && value <= max + slack ? Math.Clamp(value, min, max) : double.NaN;
    }

    private static (double Factor, double Shift) Conversion(Signal signal, Variable variable)
    {
        var units = variable.Text("units") ?? "";
        var plain = string.Concat(units.ToLowerInvariant().Where(char.IsAsciiLetter));
        return signal switch
        {
            // Both products name waves by where they come from. A file that does otherwise says so.
            _ when Signals.IsAngle(signal) => (
                plain.StartsWith("rad", StringComparison.Ordinal) ? 180 / Math.PI : 1,
                variable.Text("standard_name")?.EndsWith("_to_direction", StringComparison.Ordinal) is true ? -180 : 0),
            Signal.SeaTemperature => (1, plain is "k" or "degk" or "degreesk" || plain.Contains("kelvin") ? -273.15 : 0),
            Signal.WindEast or Signal.WindNorth or Signal.CurrentEast or Signal.CurrentNorth => plain switch
            {
                "" or "ms" or "msec" or "metersecond" or "meterspersecond" => (1, 0),
                "cms" => (0.01, 0),
                "kt" or "knot" or "knots" => (Signals.MsPerKnot, 0),
                _ => throw new UnusableWeatherException(
                    $"{variable.Name} is in {Vocabulary.Quote(units)}. Give a speed in m s-1"),
            },
            _ => (1, 0),
        };
    }
}
