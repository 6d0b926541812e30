using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;
using static CiiStream.Tests.Sources.Nmea.NmeaFixture;

namespace CiiStream.Tests.Sources.Nmea;

public sealed class PositionTableTests
{
    [Theory]
    [InlineData("MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading,VesselName,Draft", "#,2024-03-05T12:00:00,48,-123,102.3,360,511,A,0")]
    [InlineData("mmsi,base_date_time,longitude,latitude,sog,cog,heading", "#,2024-03-05 12:00:00,-123,48,102.3,-49.6,511")]
    [InlineData("# Timestamp,MMSI,Latitude,Longitude,ROT,SOG,COG,Heading,Draught", "05/03/2024 12:00:00,#,48,-123,,,,,")]
    [InlineData("Timestamp,Type of mobile,MMSI,Latitude,Longitude", "05/03/2024 12:00:00,Class A,#,48,-123")]
    public void Ais_table_gives_the_ships_rows_without_what_is_not_available(string header, string row)
    {
        var (readings, rows) = Read($"{header}\n{row.Replace("#", "2190064")}\n{row.Replace("#", "371798000")}\n");
        var only = Assert.Single(readings);

        Assert.Equal((Noon, 48, -123), (only.Time, only[Signal.Latitude], only[Signal.Longitude]));
        Assert.All([Signal.Speed, Signal.Course, Signal.Heading, Signal.Draft], each => Assert.Equal(double.NaN, only[each]));
        Assert.Equal((0, 1), (rows.Skipped, rows.PassedOver));
    }

    [Theory]
    [InlineData("28°40.5'N", null, 28.675)]
    [InlineData("28 40.5 S", null, -28.675)]
    [InlineData("N 28-40.5", null, 28.675)]
    [InlineData("28° 40′ 30″ n", null, 28.675)]
    [InlineData("-0 30", null, -0.5)]
    [InlineData("28.675 S", null, -28.675)]
    [InlineData("28.40 N", "deg", 28.4)]
    [InlineData("28.405 N", "deg.min", 28.675)]
    [InlineData("-28.3", "deg.min", -28.5)]
    [InlineData("28.60 N", "deg.min", 29)]
    [InlineData("2840.5", "ddmm.mm", 28.675)]
    [InlineData("28.40 N", null, double.NaN)]
    [InlineData("0030.5", null, double.NaN)]
    [InlineData("28.75", "deg.min", double.NaN)]
    [InlineData("28 61 N", null, double.NaN)]
    [InlineData("28.5 30 N", null, double.NaN)]
    [InlineData("-28 40 S", null, double.NaN)]
    [InlineData("28 40 E", null, double.NaN)]
    public void Latitude_is_read_as_meant_or_reported(string cell, string? unit, double expected)
    {
        var (readings, rows) = Read($"t,lat,lon\n2024-03-05T12:00,{cell},5\n", fleetFile: $$"""
            ship = [{ id = "aurora", type = "tanker", dwt = 50000 }]
            [layout.log]
            time = "t"
            longitude = "lon"
            latitude = { column = "lat"{{(unit is null ? "" : $", unit = \"{unit}\"")}} }
            """);
        Assert.Equal(expected, readings[0][Signal.Latitude], 9);
        Assert.Equal(double.IsNaN(expected) ? 1 : 0, rows.UnreadableCells);
    }

    [Theory]
    [InlineData("mmsi = 12345", "nine digits")]
    [InlineData("mmsi = 351759000", "another ship has the mmsi")]
    [InlineData("layout = \"danish\"", "by its MMSI")]
    public void Mistake_about_an_mmsi_is_refused(string keys, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => FleetFile.Parse(TwoShips.Replace("mmsi = 371798000", keys), "f")).Message);

    [Fact]
    public void Own_layout_replaces_the_built_in_one_of_its_name()
    {
        var fleet = TwoShips + "\n[layout.danish]\ntime = \"Tid\"\nspeed = \"Fart\"";
        Assert.Equal(9, Read("Tid,Fart\n2024-03-05T12:00,9\n", fleetFile: fleet).Readings[0][Signal.Speed]);
    }
}
