using System.Globalization;
using CiiStream.Core.Ships;
using CiiStream.Sources.Weather;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Sources.Weather;

public sealed class LookUpTests : IDisposable
{
    private static readonly SyntheticWeather Square = new();

    private readonly TempFolder _scratch = new();

    private string File => _scratch.PathOf("a.nc");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Real_files_give_the_reference_values()
    {
        var rows = System.IO.File.ReadAllLines(Paths.Shared("data/weather/expected.csv"))[1..];
        Assert.Equal(14, rows.Length);
        foreach (var cells in rows.Select(row => row.Split(',')))
        {
            using var atlas = WeatherFileSet.Open(Paths.Shared($"data/weather/{cells[0]}"));
            var signal = cells[1] switch
            {
                "u10" => Signal.WindEast,
                "v10" => Signal.WindNorth,
                "mwp" => Signal.WavePeriod,
                _ => Signal.WaveHeight,
            };
            var time = DateTimeOffset.Parse(cells[2], CultureInfo.InvariantCulture).UtcDateTime;
            var numbers = Array.ConvertAll(cells[3..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
            Assert.Equal(numbers[2], atlas.At(signal, time, new(numbers[0], numbers[1])), 0.000_06);
        }
    }

    [Fact]
    public void A_plane_is_followed_across_tiles_by_many_threads_in_a_small_cache()
    {
        double[] steps = [.. Enumerable.Range(0, 40).Select(i => (double)i)];
        (Square with { Times = steps[..20], Latitudes = [.. steps.OrderDescending()], Longitudes = steps })
            .Write(File, "u10", at => at.Time + (at.Latitude / 2) - (at.Longitude / 4));
        var cache = new BlockCache(maxBytes: 50_000);
        using var atlas = new WeatherFileSet([new(File, cache)]);

        Parallel.For(0, 500, seed =>
        {
            var random = new Random(seed);
            var (hour, north, east) = (random.Next(19 * 4) / 4.0, 39 * random.NextDouble(), 39 * random.NextDouble());
            Assert.Equal(
                hour + (north / 2) - (east / 4),
                atlas.At(Signal.WindEast, SyntheticWeather.Start.AddHours(hour), new(north, east)), 1e-6);
        });
        Assert.InRange(cache.Bytes, 1, 50_000);
    }

    [Theory]
    [InlineData(new double[] { 0, 90, 180, 270 }, -45, 2.5)]
    [InlineData(new double[] { 0, 90, 180, 270 }, -135, 3.5)]
    [InlineData(new double[] { -180, -90, 0, 90 }, 135, 2.5)]
    [InlineData(new double[] { -180, -90, 0, 90 }, 315, 2.5)]
    [InlineData(new double[] { 358, 359, 0, 1 }, -0.5, 2.5)]
    [InlineData(new double[] { 178, 179, -180, -179 }, -179.5, 3.5)]
    [InlineData(new double[] { 3, 2, 1, 0 }, 0.5, 3.5)]
    [InlineData(new double[] { -180, -179, 178, 179 }, 179.5, 2.5)]
    [InlineData(new double[] { -180, -179, 178, 179 }, 0, double.NaN)]
    [InlineData(new double[] { 0, 1, 2, 3 }, 180, double.NaN)]
    public void Longitudes_may_follow_either_convention_and_cross_the_seam(double[] grid, double longitude, double expected)
    {
        (Square with { Longitudes = grid }).Write(File, "swh", at => 1 + Array.IndexOf(grid, at.Longitude));

        Assert.Equal(expected, At(Signal.WaveHeight, east: longitude), 6);
    }

    [Theory]
    [InlineData(-0.01, 0.5, 0.5)]
    [InlineData(1.01, 0.5, 0.5)]
    [InlineData(0.5, 1.001, 0.5)]
    [InlineData(0.5, -0.001, 0.5)]
    [InlineData(0.5, 0.5, 1.001)]
    [InlineData(0.5, 0.5, -0.001)]
    [InlineData(0.5, 0.5, double.NaN)]
    public void Just_outside_a_file_there_is_no_value(double hour, double north, double east)
    {
        Square.Write(File, "swh", _ => 2);

        Assert.Equal(2, At(Signal.WaveHeight, 1, 1, 1));
        Assert.Equal(double.NaN, At(Signal.WaveHeight, hour, north, east));
    }

    [Fact]
    public void Land_is_left_out_of_packed_values()
    {
        (Square with { Longitudes = [0, 1, 2], Attributes = [("_FillValue", 7.0), ("scale_factor", 0.01), ("add_offset", 1.0)] })
            .Write(File, "VHM0", at => at.Longitude == 0 ? 150 : 7);

        Assert.Equal(2.5, At(Signal.WaveHeight), 6);
        Assert.Equal(double.NaN, At(Signal.WaveHeight, east: 1.5));
    }

    [Fact]
    public void The_sea_is_read_at_its_surface_and_in_celsius()
    {
        (Square with { Layers = ("depth", [30, 0.5, 5]), Attributes = [("units", "K")] })
            .Write(File, "thetao", at => 293.65 - at.Layer);

        Assert.Equal(20, At(Signal.SeaTemperature), 4);
    }

    [Fact]
    public void Preliminary_era5_continues_the_final()
    {
        (Square with { Layers = ("expver", [1, 5]), Attributes = [("missing_value", -1.0)] })
            .Write(File, "u10", at => at switch { { Time: 0, Layer: 1 } => 4, { Time: 1, Layer: 5 } => 6, _ => -1 });

        Assert.Equal(5, At(Signal.WindEast), 6);
    }

    [Theory]
    [InlineData("sea_surface_wave_from_direction", 10)]
    [InlineData("sea_surface_wave_to_direction", 190)]
    public void Directions_meet_on_the_circle_and_say_where_waves_come_from(string convention, double expected)
    {
        (Square with { Attributes = [("standard_name", convention)] }).Write(File, "VMDR", at => at.Longitude == 0 ? 350 : 30);

        Assert.Equal(expected, At(Signal.WaveDirection), 4);
    }

    [Theory]
    [InlineData("seconds since 1970-01-01", 1_709_251_200, 3_600)]
    [InlineData("days since 2024-2-29 12:00", 0.5, 1.0 / 24)]
    [InlineData("minutes since 2024-03-01T02:00:00+02:00", 0, 60)]
    [InlineData("hours since 2024-03-01 00:00:00 UTC", 0, 1)]
    public void Times_follow_their_units(string units, double first, double hour)
    {
        (Square with { TimeUnits = units, Times = [first, first + hour] }).Write(File, "swh", at => at.Time == first ? 1 : 5);

        Assert.Equal(2, At(Signal.WaveHeight, hour: 0.25), 6);
    }

    [Fact]
    public void Files_that_follow_one_another_leave_no_hole_and_a_missing_one_does()
    {
        Square.Write(File, "swh", _ => 1);
        (Square with { Times = [2, 3] }).Write(_scratch.PathOf("b.nc"), "swh", _ => 3);
        (Square with { Times = [6, 7, 8, 100] }).Write(_scratch.PathOf("c.nc"), "swh", _ => 3);

        Assert.Equal(1.5, At(Signal.WaveHeight, hour: 1.25), 6);
        Assert.Equal(double.NaN, At(Signal.WaveHeight, hour: 3.5));
        Assert.Equal(double.NaN, At(Signal.WaveHeight, hour: 50));
    }

    [Fact]
    public void The_finest_grid_with_a_value_wins_in_any_order()
    {
        var coarse = Square.Write(_scratch.PathOf("z.nc"), "swh", _ => 1);
        var fine = (Square with { Longitudes = [0, 0.25, 0.5] }).Write(File, "VHM0", _ => 2);

        foreach (var paths in new[] { new[] { coarse, fine }, [fine, coarse] })
        {
            using var atlas = new WeatherFileSet(paths.Select(path => new WeatherFile(path, new())));
            Assert.Equal(2, atlas.At(Signal.WaveHeight, SyntheticWeather.Start, new(0.5, 0.4)), 6);
            Assert.Equal(1, atlas.At(Signal.WaveHeight, SyntheticWeather.Start, new(0.5, 0.6)), 6);
        }
    }

    private double At(Signal signal, double hour = 0.5, double north = 0.5, double east = 0.5)
    {
        using var atlas = WeatherFileSet.Open(_scratch.Folder);
        return atlas.At(signal, SyntheticWeather.Start.AddHours(hour), new(north, east));
    }
}
