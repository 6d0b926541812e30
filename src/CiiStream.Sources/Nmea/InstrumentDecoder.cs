using System.Globalization;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Nmea;

/// <summary>Decodes the sentences of a ship's own instruments. An empty field is a missing value.</summary>
internal readonly struct InstrumentDecoder(Sentence fields, Message message)
{
    private const double KmPerNm = 1.852;

    /// <summary>Null for a kind that is not supported.</summary>
    public static Message? Decode(Sentence sentence)
    {
        var isDerived = sentence.Kind is "HDG" or "VHW" || (sentence.Kind is "MWV" && sentence[2] is "T");
        var message = new Message([sentence], isDerived ? MessagePriority.Derived : MessagePriority.Measured);
        return new InstrumentDecoder(sentence, message).TryRead() ? message : null;
    }

    private bool TryRead()
    {
        switch (fields.Kind)
        {
            case "RMC":
                Fix(isValid: fields[2] is "A" && fields[12] is not "N", time: 1, position: 3);
                message.Add(Signal.Speed, Number(7));
                message.Add(Signal.Course, Angle(8));
                message.Date = fields[9] is "" ? null : Date(fields[9]);
                break;
            case "GLL":
                Fix(isValid: fields[6] is not "V" && fields[7] is not "N", time: 5, position: 1);
                break;
            case "GGA":
                Fix(isValid: fields[6] is not ("" or "0"), time: 1, position: 2);
                break;
            case "ZDA":
                message.TimeOfDay = TimeOfDay(1);
                message.Date = fields[4] is "" ? null : Date(fields[2].PadLeft(2, '0') + fields[3].PadLeft(2, '0') + fields[4]);
                break;
            case "VTG":
                // The old form has four numbers and no letters.
                Require(fields[9] is not "N");
                message.Add(Signal.Course, Angle(1));
                message.Add(Signal.Speed, fields.FieldCount == 4 ? Number(3) : Number(5) ?? (Number(7) / KmPerNm));
                break;
            case "VHW":
                message.Add(Signal.Heading, Angle(1));
                message.Add(Signal.SpeedThroughWater, Number(5) ?? (Number(7) / KmPerNm));
                break;
            case "HDT":
                message.Add(Signal.Heading, Angle(1));
                break;
            case "HDG":
                // Without the variation, true north is unknown.
                message.Add(Signal.Heading, (Angle(1) + (Easterly(2) ?? 0) + Easterly(4) + 720) % 360);
                break;
            case "MWV":
                Wind();
                break;
            case "ROT":
                Require(fields[2] is not "V");
                message.Add(Signal.RateOfTurn, Number(1));
                break;
            default:
                return false;
        }

        return true;
    }

    private void Fix(bool isValid, int time, int position)
    {
        Require(isValid);
        message.TimeOfDay = TimeOfDay(time);
        message.Add(Coordinate(Signal.Latitude, position), Coordinate(Signal.Longitude, position + 2));
    }

    // Both the apparent and the true wind are measured from the bow.
    private void Wind()
    {
        Require(fields[5] is not "V");
        var speed = Number(3) is not { } size ? null : size * fields[4] switch
        {
            "M" => 1,
            "N" => KmPerNm / 3.6,
            "K" => 1 / 3.6,
            "S" => 0.44704,
            var unit => Refuse<double>(unit, "a unit of speed"),
        };
        if (speed is not null && fields[2] is not ("R" or "T"))
        {
            Refuse<double>(fields[2], "R or T");
        }

        message.Add((fields[2] is "T" ? Signal.WindSpeed : Signal.ApparentWindSpeed, speed), (Signal.WindAngle, Angle(1)));
    }

    private void Require(bool isValid) =>
        message.Fault ??= isValid ? null : $"the instrument marks this {fields.Kind} as void. If that lasts, check it.";

    private double? Number(int field) => fields[field] is "" ? null
        : double.TryParse(fields[field], NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value
        : Refuse<double>(fields[field], "a number");

    private double? Angle(int field) => Number(field) is var angle && angle is < 0 or > 360
        ? Refuse<double>(fields[field], "an angle from 0 to 360")
        : angle % 360;

    private double? Easterly(int field) => Angle(field) is not { } size ? null : fields[field + 1] switch
    {
        "E" => size,
        "W" => -size,
        var side => size == 0 ? 0 : Refuse<double>(side, "E or W"),
    };

    private (Signal, double?) Coordinate(Signal axis, int field) => (axis, fields[field] is "" ? null
        : fields[field + 1] is [>= 'A' and <= 'Z']
            && Coordinates.Parse(fields[field] + fields[field + 1], axis, CoordinateNotation.Nmea) is { } degrees ? degrees
        : Refuse<double>($"{fields[field]},{fields[field + 1]}", $"a {axis.Name()}"));

    // A leap second counts as the one before it.
    private TimeSpan? TimeOfDay(int field) => fields[field] is "" ? null
        : fields[field].Split('.')[0] is var text && TimeSpan.TryParseExact(
            text is "235960" ? "235959" : text, "hhmmss", CultureInfo.InvariantCulture, out var time) ? time
        : Refuse<TimeSpan>(fields[field], "a time of day");

    // Two-digit years run from 1980, when GPS time began.
    private DateTime? Date(string text) => DateTime.TryParseExact(
        text.Length == 6 ? text.Insert(4, text[4] >= '8' ? "19" : "20") : text, "ddMMyyyy", CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var date) && date.Year is >= 1980 and < 2200
            ? date
            : Refuse<DateTime>(text, "a date");

    private T? Refuse<T>(string text, string expected) where T : struct
    {
        message.Fault ??= $"{Vocabulary.Quote(text)} in this {fields.Kind} is not {expected}. Check the instrument.";
        return null;
    }
}
