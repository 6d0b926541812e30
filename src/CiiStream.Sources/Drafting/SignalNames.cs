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

    // A figure that was computed from a signal, or that belongs to another time or thing.
    private const string Derived = "squared?|sq|sqr|sqrt|cubed?|cubic|sin|cos|ln|lag\\w*|delta|change|residual|ratio|scaled"
        + "|norm|normali[sz]ed|variance|var|stdev|deviation|prev|(?<!since )previous|yesterday|dock\\w*|drydock\\w*|design"
        + "|scantling|rated|nominal|mcr|ref|reference|trial|abeam|crosswind|headwind|longitudinal|transverse"
        + "|lateral|quality|flag";

    private const string OtherUnits = "bar|kpa|amps?|amperes?|volts?|voltage|hz|kwh|mwh|usd";
    private const string Usual = "avg|av|average|mean|actual|ship|vessel|of|the|in|deg|kn|m|nm|per|s|h|km|kw|t|day|daily";
    private const string Machinery = "ae|aux|dg|ge|gen|generator|tc|turbo|turbocharger|pump|fan|thruster|boiler|blr";
    private const string Weather = "wind|waves?|swell|current|cur|curr|gust";
    private const string Bearing = "direction|angle|deg";

    // A column gets the first rule that matches it. Among a signal's columns, the one with the earliest rule wins.
    private static readonly (Signal Signal, string[] All, string? None)[] Rules =
    [
        (HoursCovered, ["(h|time) (since|from) (last|previous|prev)|h covered|report(ing)? (period|duration|h|interval)"
            + "|elapsed (time|h)|(time|h) elapsed|period h|length of day|day length"],
            "steam\\w*|sailing|anchor\\w*|distance|nm"),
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
        (Speed, ["speed|kn"], $"{Weather}|{Machinery}|loss|(?<!per )h|distance|nm"),
        (Distance, ["distance|nm", "obs|observed|ground|gps|sailed|run|made good"], "per|total|voyage|eng|engine"),
        (Distance, ["distance|nm|odometer|day s run|day run|dmg"], "per|sfoc|eng|engine|me|prop|propeller|log|water"),
        (Distance, ["distance|nm", "log|water"], "per"),
        (HoursUnderWay, ["steam|steaming|steamed|under ?way|(sailing|sea) (time|h)|h at sea"], "pressure|press|bar|flow|t|kg"),
        (DraftFore, ["draft", "f|fore?|fwd|forward|bow|fp"], null),
        (DraftAft, ["draft", "a|aft|after|astern|stern|ap"], null),
        (Draft, ["draft"], "air|port|stbd|starboard|lft|rgt|left|right|design|summer"),
        (Trim, ["trim"], null),
        (Heel, ["heel|list"], null),
        (Pitch, ["pitch"], "motion|ship|rate|pump|oil|pressure|motor|kw|mw|temperature"),
        (Heading, ["heading|hdg|gyro"], null),
        (Course, ["cog|course"], null),
        (RateOfTurn, ["rot|rate of turn"], null),
        (Displacement, ["displacement"], null),
        (Cargo, ["cargo"], "temperature|pump|pressure|tank|heating|type|teu|m3|fuel|cons|consumption"),
    ];

    /// <summary>
    /// The signal that the name refers to, the rank of the match, and how many of its words the match leaves unexplained.
    /// Lower is better for both.
    /// </summary>
    public static (Signal Signal, int Rank, int OtherWords)? Read(ColumnName name)
    {
        var at = Array.FindIndex(Rules, rule => rule.All.All(name.Has) && !(rule.None is { } none && name.Has(none)));
        if (at < 0 || (Rules[at].Signal is not HoursCovered && name.Has($"{Derived}|{OtherUnits}")))
        {
            return null;
        }

        var (signal, all, _) = Rules[at];
        var isMinutes = signal is HoursUnderWay or HoursCovered && name.Find(NotMeasured) is "min";
        var isPower = signal is not ShaftPower && name.Has("kw|mw");
        return isPower || (name.Has(NotMeasured) && !isMinutes)
            ? null
            : (signal, at, name.WordsBesides($"{string.Join('|', all)}|{Usual}").Length);
    }
}
