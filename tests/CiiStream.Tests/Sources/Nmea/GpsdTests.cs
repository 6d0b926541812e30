using System.Globalization;
using System.Text.Json.Nodes;
using CiiStream.Core.Ships;
using CiiStream.Sources.Nmea;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Sources.Nmea;

/// <summary>Each <c>.chk</c> holds what gpsd made of a recording.</summary>
public sealed class GpsdTests
{
    [Theory]
    [InlineData("sample.aivdm", "sample.aivdm.js.chk")]
    [InlineData("ais-nmea.log", "ais-nmea.log.chk")]
    [InlineData("saab-r4.log", "saab-r4.log.chk")]
    public void Ais_values_equal_gpsds(string recording, string decoding)
    {
        var decoder = new AisDecoder();
        var messages = Lines(recording).Select(line => Sentence.Parse(line, out _)).Where(each => each?.Kind is "VDM" or "VDO")
            .Select(each => decoder.Decode(each!)).OfType<Message>()
            .Where(each => each.Fault is null && each.Sentences[0][5][0] is '1' or '2' or '3' or '5' or 'B' or 'C').ToList();

        // gpsd repeats the latest report after some other sentences.
        var reports = Objects(Lines(decoding), "AIS").Where(each => each.Number("type") is 1 or 2 or 3 or 5 or 18 or 19);
        var expected = reports.Select(report => Describe((int)report.Number("mmsi"), ValuesOf(report))).Distinct().ToList();

        Assert.NotEmpty(expected);
        Assert.Equal(expected, messages.Select(each => Describe(each.Mmsi, each.Values)).Distinct());
    }

    [Theory]
    [InlineData("ais-nmea.log.chk", "GGA GLL RMC")]
    [InlineData("saab-r4.log.chk", "GLL HDT RMC ROT")]
    [InlineData("bundg_zeus_9.log.chk", "GGA GLL MWV VTG")]
    public void Instrument_values_equal_gpsds(string decoding, string kinds)
    {
        // The file repeats each sentence, and follows it with gpsd's state if it reports one.
        var (lines, compared) = (Lines(decoding), new SortedSet<string>(StringComparer.Ordinal));
        foreach (var (at, line) in lines.Index())
        {
            if (Sentence.Parse(line, out _) is not { } sentence || InstrumentDecoder.Decode(sentence) is not { } message)
            {
                continue;
            }

            var answers = lines.Skip(at + 1).TakeWhile(next => next.StartsWith('{')).ToList();
            foreach (var state in Objects(answers, "TPV").Concat(Objects(answers, "ATT")))
            {
                foreach (var (signal, value) in message.Values)
                {
                    if (FieldOf(signal, sentence) is var (field, factor, tolerance) && state[field] is not null)
                    {
                        Assert.True(Math.Abs(state.Number(field) - (value * factor)) <= tolerance, $"{line}: {field} {value}");
                        compared.Add(sentence.Kind);
                    }
                }

                if (message.Date + message.TimeOfDay is { } time && state.Text("time") is { } stated)
                {
                    Assert.Equal(stated[..19], time.ToString("s", CultureInfo.InvariantCulture));
                }
            }
        }

        Assert.Superset(kinds.Split(' ').ToHashSet(), compared);
    }

    // The tolerance is half of gpsd's last digit.
    private static (string, double, double)? FieldOf(Signal signal, Sentence sentence) => signal switch
    {
        Signal.Latitude => ("lat", 1, 6e-10),
        Signal.Longitude => ("lon", 1, 6e-10),
        Signal.Speed => ("speed", 1852.0 / 3600, 6e-4),
        Signal.Course => ("track", 1, 6e-5),
        Signal.Heading when sentence.Kind is "HDT" => ("heading", 1, 6e-4),
        Signal.RateOfTurn => ("rot", 1, 6e-4),
        Signal.ApparentWindSpeed => ("wspeedr", 1, 0.051),
        Signal.WindAngle when sentence[2] is "R" => ("wangler", 1, 0.051),
        _ => null,
    };

    private static IEnumerable<(Signal, double)> ValuesOf(JsonNode report)
    {
        var isScaled = report["scaled"]!.GetValue<bool>();
        (Signal Signal, string Field, double Steps, double None)[] fields =
        [
            (Signal.RateOfTurn, "turn", 1, double.NaN), (Signal.Speed, "speed", 10, 102.3), (Signal.Latitude, "lat", 6e5, 91),
            (Signal.Longitude, "lon", 6e5, 181), (Signal.Course, "course", 10, 360), (Signal.Heading, "heading", 1, 511),
            (Signal.Draft, "draught", 10, 0),
        ];
        return from each in fields
               let text = report[each.Field]?.ToString()
               where text is not (null or "n/a" or "fastleft" or "fastright")
               let value = double.Parse(text, CultureInfo.InvariantCulture) / (isScaled ? 1 : each.Steps)
               let isRawTurn = each.Signal is Signal.RateOfTurn && !isScaled
               where value != each.None && !(isRawTurn && Math.Abs(value) >= 127)
               select (each.Signal, isRawTurn ? Math.Sign(value) * Math.Pow(value / 4.733, 2) : value);
    }

    private static string Describe(int? mmsi, IEnumerable<(Signal Signal, double Value)> values) =>
        $"{mmsi} " + string.Join(' ', values.Select(each => (each.Signal, Math.Round(each.Value, 7) + 0.0)));

    private static string[] Lines(string name) => File.ReadAllLines(Paths.Shared($"data/nmea/{name}"));

    private static IEnumerable<JsonNode> Objects(IEnumerable<string> lines, string kind) =>
        lines.Where(line => line.StartsWith($"{{\"class\":\"{kind}\"", StringComparison.Ordinal))
            .Select(line => JsonNode.Parse(line)!);
}
