using CiiStream.Core;
using CiiStream.Core.Geography;
using CiiStream.Sources.Weather;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Sources.Weather;

public sealed class DamageTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    private string Path => _scratch.PathOf("a.nc");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("ERA5_DutchCoast.nc", 54.752, 0.37)]
    [InlineData("CMEMS_DutchCoast_2017-10-28.nc", 54.942, 0.042)]
    [InlineData("era5-newcds-u10v10-nc4.nc", 27.554, 87.009)]
    [InlineData("era5-u10v10-cdf2.nc", 48.514, -15.675)]
    public void Random_damage_is_refused_or_harmless_and_takes_bounded_memory(string name, double latitude, double longitude)
    {
        var (sound, refused) = (File.ReadAllBytes(Paths.Shared($"data/weather/{name}")), 0);
        for (var seed = 0; seed < 110; seed++)
        {
            File.WriteAllBytes(Path, Damaged(sound, new(seed)));
            var before = GC.GetAllocatedBytesForCurrentThread();
            refused += IsRefused(new(latitude, longitude)) ? 1 : 0;
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 100_000_000, $"Seed {seed} took over 100 MB.");
        }

        Assert.InRange(refused, 5, int.MaxValue);
    }

    [Theory]
    [InlineData("ERA5_DutchCoast.nc")]
    [InlineData("cmems-uovo-nc4.nc")]
    [InlineData("era5-u10v10-cdf2.nc")]
    public void A_half_copied_file_is_told_from_the_whole(string name)
    {
        var whole = Paths.Shared($"data/weather/{name}");
        File.WriteAllBytes(Path, File.ReadAllBytes(whole)[..^8]);

        using var atlas = WeatherFileSet.Open(whole);
        Assert.NotEmpty(atlas.Signals);
        Assert.Equal($"{Path}: the file is cut short. Let the copy finish, or download it again.", Refusal());
    }

    [Theory]
    [InlineData("PK\u0003\u0004", "Unpack it")]
    [InlineData("GRIB", "Download it as NetCDF")]
    [InlineData("time,swh", "not NetCDF")]
    [InlineData("", "cut short")]
    public void Another_format_is_named(string start, string remedy)
    {
        File.WriteAllText(Path, start);

        Assert.Contains(remedy, Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sound_file_that_cannot_serve_says_why()
    {
        var square = new SyntheticWeather();
        foreach (var (weather, variable, cause) in new[]
        {
            (square, "t2m", "no known variable. Download some of u10"),
            (square with { Layers = ("depth", [50]) }, "uo", "no level within 10 m"),
            (square with { Layers = ("number", [0, 1]) }, "u10", "also varies by \"number\""),
            (square with { TimeUnits = "months since 2024-01-01" }, "u10", "its times are in"),
            (square with { Times = [0, 2, 1] }, "u10", "out of order"),
            (square with { Attributes = [("units", "mph")] }, "u10", "Give a speed in m s-1"),
        })
        {
            weather.Write(Path, variable, _ => 1);
            Assert.Contains(cause, Refusal(), StringComparison.Ordinal);
        }
    }

    // Most of a file is values, so most of the damage is aimed at its start, where the structure is.
    private static byte[] Damaged(byte[] sound, Random random)
    {
        var bytes = sound.ToArray();
        var reach = Math.Min(bytes.Length - 4, random.GetItems([2_000, 20_000, int.MaxValue], 1)[0]);
        for (var left = random.Next(1, 30); left > 0; left--)
        {
            random.NextBytes(bytes.AsSpan(random.Next(reach), random.Next(1, 5)));
        }

        return bytes;
    }

    private bool IsRefused(Position place)
    {
        try
        {
            using var file = new WeatherFile(Path, new());
            var values = file.Fields.Select(each => each.At(each.Times.First, place)).ToList();
            Assert.DoesNotContain(values, double.IsInfinity);
            return false;
        }
        catch (InputException refusal)
        {
            Assert.StartsWith(Path, refusal.Message, StringComparison.Ordinal);
            return true;
        }
    }

    private string Refusal() => Assert.Throws<InputException>(() => WeatherFileSet.Open(Path)).Message;
}
