using CiiStream.Core.Ships;

namespace CiiStream.Sources.Nmea;

/// <summary>Joins the parts of AIS messages, and decodes positions and draughts by ITU-R M.1371.</summary>
internal sealed class AisDecoder
{
    private const int MaxUnfinished = 64;
    private const int HeaderBits = 38;

    private readonly OrderedDictionary<(string Kind, string Id, string Channel), List<Sentence>> _unfinished = [];

    /// <summary>Null while parts are missing. A type that is not supported has no values.</summary>
    public Message? Decode(Sentence part)
    {
        if (part[1] is not [>= '1' and <= '9' and var count] || part[2] is not [>= '1' and var number] || number > count
            || part[6] is not [>= '0' and <= '5'] || !part[5].All(c => c is (>= '0' and <= 'W') or (>= '`' and <= 'w')))
        {
            return Refuse(part, "the AIS sentence has a bad part number, payload or fill. Check the receiver.");
        }

        if (count == '1')
        {
            return Decode([part]);
        }

        var key = (part.Kind, part[3], part[4]);
        _unfinished.Remove(key, out var before);
        List<Sentence> parts = number == '1' || before is null ? [part] : [.. before, part];
        if (parts.Count != number - '0' || parts[0][1] != part[1])
        {
            return Refuse(part, $"part {number} of an AIS message comes without the part before it. Check the link.");
        }

        if (number == count)
        {
            return Decode(parts);
        }

        if (_unfinished.Count == MaxUnfinished)
        {
            _unfinished.RemoveAt(0);
        }

        _unfinished[key] = parts;
        return null;
    }

    private static Message Refuse(Sentence part, string fault) => new([part], MessagePriority.Ais) { Fault = fault };

    private static Message Decode(List<Sentence> parts)
    {
        var bits = new Bits(string.Concat(parts.Select(part => part[5])));
        var length = (bits.Payload.Length * 6) - (parts[^1][6][0] - '0');
        var type = length < HeaderBits ? 0 : bits.Unsigned(0, 6);

        // Senders often leave the last few bits off a type 5.
        if (length < type switch { 1 or 2 or 3 or 18 => 168, 5 => 420, 19 => 312, 27 => 96, _ => HeaderBits })
        {
            return Refuse(parts[^1], $"the AIS message is cut short, at {Math.Max(0, length)} bits. Check the receiver.");
        }

        var message = new Message(parts, type is 27 ? MessagePriority.LongRangeAis : MessagePriority.Ais)
        {
            Mmsi = bits.Unsigned(8, 30),
            IsReceivedByRadio = parts[0].Kind is "VDM",
        };
        switch (type)
        {
            case 1 or 2 or 3:
                // ±127 only says which way the ship turns, and -128 nothing.
                var turn = bits.Signed(42, 8);
                message.Add(Signal.RateOfTurn, Math.Abs(turn) < 127 ? Math.Sign(turn) * Math.Pow(turn / 4.733, 2) : null);
                ReadMotion(bits, 50, message);
                break;
            case 18 or 19:
                ReadMotion(bits, 46, message);
                break;
            case 27:
                ReadLongRange(bits, message);
                break;
            case 5:
                message.Add(Signal.Draft, bits.Unsigned(294, 8) is > 0 and var draught ? draught / 10.0 : null);
                break;
        }

        return message;
    }

    // Classes A and B lay these out alike. Each value past its range means "not available".
    private static void ReadMotion(Bits bits, int start, Message message)
    {
        message.Add(Signal.Speed, bits.Unsigned(start, 10) is < 1023 and var speed ? speed / 10.0 : null);
        AddPosition(bits.Signed(start + 39, 27) / 600_000.0, bits.Signed(start + 11, 28) / 600_000.0, message);
        message.Add(Signal.Course, bits.Unsigned(start + 66, 12) is < 3600 and var course ? course / 10.0 : null);
        message.Add(Signal.Heading, bits.Unsigned(start + 78, 9) is < 360 and var heading ? heading : null);
    }

    // For satellites: the position in tenths of a minute, and whole knots and degrees.
    private static void ReadLongRange(Bits bits, Message message)
    {
        message.Add(Signal.Speed, bits.Unsigned(79, 6) is < 63 and var speed ? speed : null);
        AddPosition(bits.Signed(62, 17) / 600.0, bits.Signed(44, 18) / 600.0, message);
        message.Add(Signal.Course, bits.Unsigned(85, 9) is < 360 and var course ? course : null);
    }

    private static void AddPosition(double latitude, double longitude, Message message) => message.Add(
        (Signal.Latitude, Math.Abs(latitude) <= 90 ? latitude : null),
        (Signal.Longitude, Math.Abs(longitude) <= 180 ? longitude : null));

    /// <summary>Six to a character, the highest first.</summary>
    private readonly record struct Bits(string Payload)
    {
        public int Unsigned(int start, int width)
        {
            var value = 0;
            for (var bit = start; bit < start + width; bit++)
            {
                var character = Payload[bit / 6];
                var six = character - (character < '`' ? 48 : 56);
                value = (value << 1) | ((six >> (5 - (bit % 6))) & 1);
            }

            return value;
        }

        public int Signed(int start, int width) => Unsigned(start, width) << (32 - width) >> (32 - width);
    }
}
