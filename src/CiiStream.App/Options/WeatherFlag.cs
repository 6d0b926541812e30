using System.CommandLine;
using CiiStream.Sources.Weather;

namespace CiiStream.App.Options;

internal sealed class WeatherFlag : Option<string[]>
{
    public WeatherFlag() : base("--weather")
    {
        Description = "A NetCDF file of ERA5 or Copernicus Marine, or a folder of them. Repeatable.";
        HelpName = "path";
    }

    /// <summary>Null if the flag is not given.</summary>
    public WeatherFileSet? Open(ParseResult args) => args.GetValue(this) is [_, ..] paths ? WeatherFileSet.Open(paths) : null;
}
