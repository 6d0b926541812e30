using CiiStream.Core.Ships;
using static CiiStream.Core.Ships.Signal;

namespace CiiStream.Sources.Drafting;

/// <summary>The column names in common use for each signal.</summary>
internal static class SignalNames
{
    /// <summary>Words that mark a figure as not measured, or not measured over this row's interval.</summary>
    public const string NotMeasured = "max|maximum|minimum|(?<!per )min|std|limit|setpoint|set|target|ordered"
        + "|instructed|cp|charter|warranted|allowed|planned|predicted|forecast|expected|model|annual|ytd|eta|to go"
        + "|dtg|remaining|alarm|status|error|diff";

    private const string Machinery = "ae|aux|dg|ge|gen|generator|tc|turbo|turbocharger|pump|fan|thruster|boiler|blr";
    private const string Weather = "wind|waves?|swell|current|cur|curr|gust";
    private const string Bearing = "direction|angle|deg";

    // A column gets the first rule that matches it. Among a signal's columns, the one with the earliest rule wins.
    private static readonly (Signal Signal, string[] All, string? None)[] Rules =
    [
        (Latitude, ["lat|latitude"], null),
        (Longitude, ["lon|lng|long|longitude"], null),
        (WaveHeight, ["combined|significant|sig|total", "waves?|sea", "height"], "of wind"),
        (WindWaveHeight, ["wind (waves?|sea)", "height"], null),
        (WindWavePeriod, ["wind (waves?|sea)", "period"], null),
        (WindWaveDirection, ["wind (waves?|sea)", Bearing], null),
        (SwellPeriod, ["swell", "period"], null),
        (SwellDirection, ["swell", Bearing], null),
        (SwellHeight, ["swell"], "length|state"),
        (WavePeriod, ["waves?", "period"], null),
        (WaveDirection, ["waves?", Bearing], null),
        (WaveHeight, ["waves?|hs|swh|sea height"], "length|state"),
        (WindEast, ["wind", "east|eastward|u"], null),
        (WindNorth, ["wind", "north|northward|v"], null),
        (WindDirection, ["twd|true wind (direction|deg)"], null),
        (WindDirection, ["wind", Bearing], null),
        (WindDirection, ["awa|rwa|rwd|twa"], null),
        (WindSpeed, ["tws|true wind"], null),
        (WindSpeed, ["wind|aws|rws|bft"], "gust|temperature"),
        (CurrentEast, ["current", "east|eastward|u"], null),
        (CurrentNorth, ["current", "north|northward|v"], null),
        (CurrentDirection, ["current|cur|curr", Bearing], null),
        (CurrentSpeed, ["current|cur|curr", "speed|kn"], null),
        (SeaTemperature, ["sst|sea (water |surface )?temperature|seawater temperature"], null),
        (Rpm, ["rpm|revs?|revolutions|(shaft|me|engine|prop|propeller) speed"], $"{Machinery}|counter|total|kn"),
        (ShaftPower, ["shaft|me|propulsion|engine|brake", "power|pow|pwr|kw|mw"], $"{Machinery}|percent|sfoc|per"),
        (ShaftPower, ["power"], $"{Machinery}|percent|electric|electrical|shore"),
        (SpeedThroughWater, ["stw|log speed|speed log|water speed|speed (\\w+ ){0,2}water"], null),
        (Speed, ["sog|(gps|ground|obs|observed) speed|speed (\\w+ )?(ground|gps)"], null),
        (Speed, ["speed|kn"], $"{Weather}|{Machinery}|loss"),
        (Distance, ["distance|nm", "obs|observed|ground|gps|sailed|run|made good"], "per"),
        (Distance, ["distance|nm|odometer"], "per|sfoc|eng|engine|me|prop|propeller|log|water"),
        (Distance, ["distance|nm", "log|water"], "per"),
        (HoursUnderWay, ["steam|steaming|steamed|under ?way|(sailing|sea) (time|h)|h at sea"], "pressure|press|bar|flow|t|kg"),
        (DraftFore, ["draft", "f|fore?|fwd|forward|bow|fp"], null),
        (DraftAft, ["draft", "a|aft|astern|stern|ap"], null),
        (Draft, ["draft"], "air|port|stbd|starboard|lft|rgt|left|right|design|summer"),
        (Trim, ["trim"], null),
        (Heel, ["heel|list"], null),
        (Pitch, ["pitch"], "motion|ship|rate"),
        (Heading, ["heading|hdg|gyro"], null),
        (Course, ["cog|course"], null),
        (RateOfTurn, ["rot|rate of turn"], null),
        (Displacement, ["displacement"], null),
        (Cargo, ["cargo"], "temperature|pump|pressure|tank|heating|type|teu|m3|fuel|cons|consumption"),
    ];

    /// <summary>The signal that the name refers to, and the rank of the match: lower is better.</summary>
    public static (Signal Signal, int Rank)? Read(ColumnName name)
    {
        var at = Array.FindIndex(Rules, rule => rule.All.All(name.Has) && !(rule.None is { } none && name.Has(none)));
        var isMinutes = at >= 0 && Rules[at].Signal is HoursUnderWay && name.Find(NotMeasured) is "min";
        return at < 0 || (name.Has(NotMeasured) && !isMinutes) ? null : (Rules[at].Signal, at);
    }
}
