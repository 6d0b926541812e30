using System.Text;
using CiiStream.Core.Metering;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Logs;
using static System.FormattableString;

namespace CiiStream.Tests.Sources.Nmea;

/// <summary>Writes sentences as a ship's bridge would, and reads them back as a batch.</summary>
internal static class NmeaFixture
{
    /// <summary>The MMSIs are those of <see cref="Report"/> and <see cref="StaticParts"/>.</summary>
    public const string TwoShips = """
        ship = [{ id = "aurora", type = "tanker", dwt = 50000, mmsi = 371798000 },
                { id = "boreas", type = "tanker", dwt = 50000, mmsi = "351759000" }]
        """;

    public static readonly DateTime Noon = new(2024, 3, 5, 12, 0, 0, DateTimeKind.Utc);

    /// <summary>At 48°N 123°W, with nothing else available.</summary>
    public static string Report { get; } = Line($"AIVDM,1,1,,A,{Armour((1, 6), (0, 2), (371798000, 30), (0, 4), (-128, 8),
        (1023, 10), (0, 1), (-123 * 600_000, 28), (48 * 600_000, 27), (3600, 12), (511, 9), (0, 31))},0", '!');

    /// <summary>A draught of 12.2 m.</summary>
    public static string[] StaticParts { get; } = [.. Armour((5, 6), (0, 2), (351759000, 30), (0, 256), (122, 8), (0, 124))
        .Chunk(60).Select((part, i) => Line($"AIVDM,2,{i + 1},7,B,{new string(part)},{2 * i}", '!'))];

    public static string Line(string body, char start = '$') => $"{start}{body}*{body.Aggregate(0, (sum, c) => sum ^ c):X2}";

    public static string Tag(DateTime time) =>
        Line(Invariant($"s:pier,c:{(time - DateTime.UnixEpoch).TotalSeconds}"), '\\') + '\\';

    public static string Rmc(DateTime time, double latitude, double longitude = 5, double knots = 10) => Line(
        Invariant($"GPRMC,{time:HHmmss},A,{Angle(latitude, "00", "NS")},{Angle(longitude, "000", "EW")},{knots:0.00},,")
        + Invariant($"{time:ddMMyy},,,A"));

    /// <summary>Due north at 10 kn from noon, with a fix, a heading and a speed through the water every 10 seconds.</summary>
    public static string Passage(int fixes) => string.Concat(Enumerable.Range(0, fixes).Select(i =>
        $"{Rmc(Noon.AddSeconds(10 * i), 50 + (i / 2160.0))}\r\n"
        + $"{Line($"HEHDT,{i % 7},T")}\r\n{Line($"VWVHW,,T,,M,{i % 9},N,,K")}\r\n"));

    public static (List<Reading> Readings, RowCounts Rows) Read(string text, string ship = "aurora", string fleetFile = TwoShips)
    {
        List<Reading> readings = [];
        var (fleet, bytes) = (FleetFile.Parse(fleetFile, "fleet.toml"), Encoding.UTF8.GetBytes(text));
        var format = BatchFormats.Detect(new MemoryStream(bytes), "log");
        return (readings, new BatchReader(fleet, fleet.Choose(ship)).Read(bytes, format, "log", (in Reading reading) =>
        {
            readings.Add(reading);
            return null;
        }));
    }

    private static string Angle(double degrees, string digits, string sides)
    {
        var minutes = Math.Round(Math.Abs(degrees) * 60, 5);
        return Invariant($"{(int)(minutes / 60)}").PadLeft(digits.Length, '0')
            + Invariant($"{minutes % 60:00.00000},{sides[degrees < 0 ? 1 : 0]}");
    }

    private static string Armour(params (int Value, int Width)[] fields) => string.Concat(fields
        .SelectMany(field => Enumerable.Range(0, field.Width).Reverse().Select(bit => (field.Value >> Math.Min(bit, 31)) & 1))
        .Chunk(6).Select(bits => bits.Aggregate((six, bit) => (2 * six) + bit))
        .Select(six => (char)(six + (six < 40 ? 48 : 56))));
}
