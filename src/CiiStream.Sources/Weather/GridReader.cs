using System.Globalization;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Weather;

/// <summary>A dimension of a variable, and its place among the others.</summary>
internal sealed record Dimension(int Index, GridAxis Axis);

/// <summary>How a variable is laid out over time and the globe.</summary>
/// <param name="Time">In seconds since the year 1.</param>
/// <param name="Latitude">In degrees.</param>
/// <param name="Longitude">In degrees.</param>
/// <param name="Layers">The indices to read along its other dimensions. The first layer that has a value gives it.</param>
internal sealed record Grid(Dimension Time, Dimension Latitude, Dimension Longitude, int[][] Layers);

/// <summary>Interprets a file's dimensions as time, latitude, longitude and layers.</summary>
internal sealed class GridReader(FindVariable find)
{
    private const int MaxAxisLength = 2_000_000;
    private const int MaxVersions = 8;
    private const double MaxSurfaceDepthM = 10;

    private readonly Dictionary<(string, int), GridAxis> _axes = [];

    public static double Seconds(DateTime time) => (double)time.Ticks / TimeSpan.TicksPerSecond;

    public Grid GridOf(Variable variable)
    {
        if (variable.Dimensions.Length != variable.Shape.Length)
        {
            throw new UnusableWeatherException($"{variable.Name} has no named dimensions. Download it again, as NetCDF");
        }

        var time = Along(variable, ["time", "valid_time"], (scale, values) => GridAxis.OfTimes(Times(scale, values)));
        var latitude = Along(variable, ["latitude", "lat"], (_, values) => GridAxis.OfLatitudes(values));
        var longitude = Along(variable, ["longitude", "lon"], (_, values) => GridAxis.OfLongitudes(values));
        var corner = new int[variable.Shape.Length];
        var versions = (Place: 0, Count: 1);
        foreach (var place in Enumerable.Range(0, corner.Length).Except([time.Index, latitude.Index, longitude.Index]))
        {
            switch (variable.Dimensions[place], variable.Shape[place])
            {
                case ("depth" or "elevation", var length):
                    corner[place] = Surface(Values(Scale(variable.Dimensions[place], length)));
                    break;

                // Final and preliminary ERA5, each blank where the other has values.
                case ("expver", > 0 and <= MaxVersions and var count):
                    versions = (place, count);
                    break;

                case (var name, not 1):
                    throw new UnusableWeatherException(
                        $"{variable.Name} also varies by {Vocabulary.Quote(name)}. Download one level and one member");
            }
        }

        return new(time, latitude, longitude, [.. Enumerable.Range(0, versions.Count).Select(version =>
            corner.Select((index, place) => place == versions.Place ? index + version : index).ToArray())]);
    }

    private static double[] Values(Variable scale)
    {
        var factor = scale.Number("scale_factor") ?? 1;
        var offset = scale.Number("add_offset") ?? 0;
        return Array.ConvertAll(scale.Read([0], scale.Shape), value => (value * factor) + offset);
    }

    private static int Surface(double[] depths) =>
        depths.Index().MinBy(depth => Math.Abs(depth.Item)) is { Item: >= -MaxSurfaceDepthM and <= MaxSurfaceDepthM } top
            ? top.Index
            : throw new UnusableWeatherException(
                $"it has no level within {MaxSurfaceDepthM} m of the surface. Download the top level");

    private static double[] Times(Variable scale, double[] values)
    {
        if (scale.Text("calendar")?.ToLowerInvariant() is not (null or "standard" or "gregorian" or "proleptic_gregorian"))
        {
            throw new UnusableWeatherException("its calendar is not the Gregorian one. Give a reanalysis or a forecast");
        }

        var units = scale.Text("units") ?? "";
        var parts = units.Replace("UTC", "", StringComparison.Ordinal).Split(" since ", 2, StringSplitOptions.TrimEntries);
        var seconds = parts[0].ToLowerInvariant().TrimEnd('s') switch
        {
            "second" or "sec" => 1,
            "minute" or "min" => 60,
            "hour" or "hr" => 3_600,
            "day" => 86_400,
            _ => 0,
        };
        if (seconds == 0 || parts.Length < 2 || parts[1].Split('-')[0].Length != 4
            || !DateTimeOffset.TryParse(parts[1], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var epoch))
        {
            throw new UnusableWeatherException(
                $"its times are in {Vocabulary.Quote(units)}. Give units such as \"hours since 1900-01-01\"");
        }

        var times = Array.ConvertAll(values, value => Math.Round(Seconds(epoch.UtcDateTime) + (value * seconds)));
        if (!times.All(time => time >= Seconds(new(1800, 1, 1)) && time < Seconds(new(2200, 1, 1))))
        {
            throw new UnusableWeatherException(
                "it has times outside the years 1800 to 2199. Check their units, or download it again");
        }

        return times;
    }

    private Dimension Along(Variable variable, string[] names, Func<Variable, double[], GridAxis> create)
    {
        var place = Array.FindIndex(variable.Dimensions, name => names.Contains(name, StringComparer.OrdinalIgnoreCase));
        if (place < 0)
        {
            throw new UnusableWeatherException($"{variable.Name} has no dimension {string.Join(" or ", names)}. "
                + "Download it on a regular grid of time, latitude and longitude");
        }

        var key = (Name: variable.Dimensions[place], Length: variable.Shape[place]);
        if (!_axes.TryGetValue(key, out var axis))
        {
            var scale = Scale(key.Name, key.Length);
            axis = create(scale, Values(scale));
            _axes[key] = axis;
        }

        return new(place, axis);
    }

    private Variable Scale(string name, int length) =>
        find(name) is { Shape: [> 0 and <= MaxAxisLength and var own] } scale && own == length ? scale
        : throw new UnusableWeatherException($"its {name} must list from 1 to {MaxAxisLength:N0} coordinates. Download it again");
}
