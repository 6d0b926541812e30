using System.Text;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Sources.Nmea;
using static CiiStream.Tests.Sources.Nmea.NmeaFixture;

namespace CiiStream.Tests.Sources.Nmea;

public sealed class SentenceTests
{
    [Theory]
    [InlineData("SDHDG,359.5,0.5,W,2.5,E", Signal.Heading, 1.5)]
    [InlineData("SDHDG,120.0,,,,", Signal.Heading, double.NaN)]
    [InlineData("SDVHW,231.3,T,229.9,M,,N,18.52,K", Signal.SpeedThroughWater, 10)]
    [InlineData("GPVTG,54.7,34.4,5.5,10.2", Signal.Speed, 5.5)]
    [InlineData("WIMWV,30,R,36,K,A", Signal.ApparentWindSpeed, 10)]
    [InlineData("WIMWV,30,T,7,M,A", Signal.WindSpeed, 7)]
    [InlineData("HEROT,-12.5,A", Signal.RateOfTurn, -12.5)]
    [InlineData("GNGLL,3330.00,S,07015.00,W,120000,A,A", Signal.Longitude, -70.25)]
    public void Sentence_gives_its_signal_in_the_signals_unit(string body, Signal signal, double expected) =>
        Assert.Equal(expected, Read($"{Tag(Noon)}{Report}\n{Line(body)}").Readings[0][signal], 9);

    [Theory]
    [InlineData("GPRMC,120001,V,5000.0,N,00500.0,E,1,2,050324,,,N", "void")]
    [InlineData("GPGGA,120001,5000.0,N,00500.0,E,0,00,,,M,,M,,", "void")]
    [InlineData("GPGLL,5061.0,N,00500.0,E,120001,A", "not a latitude")]
    [InlineData("GPGLL,5000.0,,00500.0,E,120001,A", "not a latitude")]
    [InlineData("GPRMC,120001,A,5000.0,N,00500.0,E,1,2,300224,,,A", "not a date")]
    [InlineData("HEHDT,NaN,T", "not a number")]
    [InlineData("AIVDM,1,1,,A,15RTgt0PAso,0", "cut short")]
    [InlineData("AIVDM,2,2,3,A,00000000000,2", "without the part before")]
    public void Bad_sentence_is_skipped_with_its_line_and_cause(string body, string cause)
    {
        var (readings, rows) = Read($"{Rmc(Noon, 50)}\n{Line(body)}\n");
        Assert.Single(readings);
        Assert.Matches($"^log, line 2: .*{cause}", Assert.Single(rows.Refusals));
    }

    [Fact]
    public void Checksums_of_sentence_and_tag_block_must_hold()
    {
        var fix = Rmc(Noon, 50);
        var (readings, rows) = Read($"{fix.Replace("5000", "5100")}\n{fix[..^3]}\n{Tag(Noon).Replace("pier", "peer")}{fix}");
        Assert.Empty(readings);
        Assert.Equal(3, rows.Refusals.Count(refusal => refusal.Contains("checksum")));
    }

    [Fact]
    public void Time_of_day_continues_the_date_across_midnight()
    {
        string[] bodies =
            ["HEHDT,1,T", "GPZDA,235958,31,12,2023,,", "GPGLL,5000,N,00500,E,235959,A", "GPGGA,000001.50,5000,N,00500,E,1"];
        var (readings, rows) = Read(string.Join('\n', bodies.Select(body => Line(body))));
        Assert.Equal([new(2023, 12, 31, 23, 59, 59), new DateTime(2024, 1, 1, 0, 0, 1)], readings.Select(each => each.Time));
        Assert.Equal((0, 1), (rows.Skipped, rows.PassedOver));
    }

    [Fact]
    public void Recording_without_any_date_says_what_it_lacks() =>
        Assert.Contains("Record RMC or ZDA", Assert.Single(Read($"{Report}\n{Report}").Rows.Refusals));

    [Fact]
    public void Ais_goes_by_mmsi_with_its_parts_joined_and_what_is_not_available_missing()
    {
        var text = $"{Tag(Noon)}{StaticParts[0]}\n{Report},pier,1709640060\n{StaticParts[1]}\n";
        var (aurora, boreas) = (Assert.Single(Read(text).Readings), Assert.Single(Read(text, "boreas").Readings));

        Assert.Equal((Noon.AddMinutes(1), 48, -123), (aurora.Time, aurora[Signal.Latitude], aurora[Signal.Longitude]));
        Assert.All([Signal.Speed, Signal.Course, Signal.Heading, Signal.RateOfTurn],
            each => Assert.Equal(double.NaN, aurora[each]));
        Assert.Equal((Noon, 12.2), (boreas.Time, boreas[Signal.Draft]));
        Assert.Equal(1, Read(text).Rows.PassedOver);
    }

    [Fact]
    public void Own_receiver_beats_ais_in_the_same_second() =>
        Assert.Equal(50, Assert.Single(Read($"{Tag(Noon)}{Report}\n{Rmc(Noon, 50)}\n{Report}").Readings)[Signal.Latitude]);

    [Fact]
    public void True_wind_gives_way_to_a_recent_apparent_wind()
    {
        string[] lines = [Rmc(Noon, 50), Line("WIMWV,30,R,9,M,A"), Rmc(Noon.AddSeconds(1), 50), Line("WIMWV,70,T,5,M,A")];
        Assert.Equal([30, double.NaN], Read(string.Join('\n', lines)).Readings.Select(each => each[Signal.WindAngle]));
    }

    [Fact]
    public void Ship_without_the_layout_is_told_to_add_it() => Assert.Contains("Add \"nmea\"", Assert.Throws<InputException>(() =>
        Read(Passage(2), fleetFile: TwoShips.Replace("mmsi = 371798000", "mmsi = 371798000, layout = \"danish\""))).Message);

    [Fact]
    public void Random_damage_is_refused_or_read_within_bounds()
    {
        const string Noise = "0123456789,,,,..**--\\$!\n\0 eENSWAVw`é";
        string[] bodies = ["GPZDA,235959,31,12,2199,,", "GPGGA,000001,5000,N,00500,E,1", "SDHDG,1,2,W,3,E", "WIMWV,30,R,9,M,A"];
        string[] sound = [Rmc(Noon, 50), Report, .. StaticParts, .. bodies.Select(body => Line(body)), Tag(Noon) + Report];
        var (random, text) = (new Random(7), new StringBuilder(Passage(1)));
        for (var i = 0; i < 40_000; i++)
        {
            var line = new StringBuilder(sound[i % sound.Length]);
            for (var edits = random.Next(4); edits > 0 && line.Length > 8; edits--)
            {
                var at = random.Next(line.Length - 3);
                line.Remove(at, random.Next(4)).Insert(at, $"{Noise[random.Next(Noise.Length)]}", i % 97 == 0 ? 400 : 1);
            }

            // Half get a new checksum, so that the damage reaches the decoders.
            text.AppendLine(random.Next(2) == 0 ? line.ToString() : Line(line.ToString(1, line.Length - 4)));
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        var (readings, rows) = Read(text.ToString());

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100L * text.Length);
        Assert.True(rows is { Used: > 1_000, Skipped: > 10_000 });
        Assert.DoesNotContain(readings, each => Math.Abs(each[Signal.Latitude]) > 90 || Math.Abs(each[Signal.Longitude]) > 180);
    }

    [Fact]
    public void Endless_line_is_not_held()
    {
        var (cutter, noise) = (new LineSplitter(), new byte[1 << 20]);
        Assert.Empty(cutter.Split(noise));
        Assert.Equal([Sentence.MaxLength + 1, 2], cutter.Split("\r\nok\n"u8).Select(line => line.Length));
    }
}
