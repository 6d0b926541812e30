using System.Globalization;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Fleets;

/// <summary>The keys of one <c>[[ship]]</c>.</summary>
internal static class ShipSection
{
    private const int MaxIdLength = 64;

    /// <summary>Null if a mistake prevents the ship from being built.</summary>
    public static (Ship, List<Layout>)? Read(
        Section section, IReadOnlyDictionary<string, Layout> layouts, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        var id = Id(section);
        var particulars = Particulars(section);
        var layout = SourceList.Read(section, layouts, grades);
        var estimation = Estimation(section.Table("estimate"), grades);
        var metersBoiler = layout?.Exists(each => each.Meters.Any(meter => meter.Consumer is Consumer.Boiler)) ?? true;
        var corrections = CorrectionSection.Read(section, particulars, metersBoiler, grades);
        var opening = OpeningSection.Read(section.Table("opening"), grades);
        var voyaging = VoyageSection.Read(section);
        var decisions = DecisionSection.Read(section);
        var name = section.Text("name");
        var bands = RatingBands(section);
        var advice = Advice(section.Table("advice"));
        var group = section.Text("group");
        var underWay = section.Number("under_way_kn", 0, 10);
        var gapLimit = section.Number("gap_limit_hours", 0.001, 24 * 31);
        var maxBurn = section.Number("max_burn_t_h", 0.001, 1_000);
        var goals = Goals(section);
        var silence = section.Number("silent_after_hours", 0.0001, 24 * 366);
        var mmsi = Mmsi(section);
        var nmea = new NmeaOptions
        {
            Date = section.Time("nmea_date")?.Date,
            AllowsNoChecksum = section.Flag("nmea_no_checksum"),
            HasWeekRollover = section.Flag("nmea_week_rollover"),
        };
        var imo = Imo(section);
        section.RefuseUnknownKeys();
        if (id is null || particulars is null || layout is null)
        {
            return null;
        }

        try
        {
            var sources = SourceList.Sources(layout);
            var ship = new Ship(id, particulars)
            {
                Name = name,
                Group = group,
                Mmsi = mmsi,
                Nmea = nmea,
                Imo = imo,
                Meters = sources is [var only] ? only.Meters : [.. sources.SelectMany(source => source.Meters)],
                Sensors = [.. sources.SelectMany(source => source.Sensors).Distinct()],
                Sources = sources,
                Estimation = estimation,
                Corrections = corrections,
                OpeningBalance = opening,
                VoyageSettings = voyaging,
                Decisions = decisions,
                GapLimit = gapLimit is { } hours ? TimeSpan.FromHours(hours) : null,
                MaxBurnTonnesPerHour = maxBurn,
                RatingBands = bands,
                Advice = advice,
                Goals = goals,
                SilenceLimit = silence is { } silent ? TimeSpan.FromHours(silent) : null,
            };
            return (underWay is { } knots ? ship with { UnderWayKn = knots } : ship, layout);
        }
        catch (InputException tooManyMeters)
        {
            section.Refuse("layout", layout.Exists(each => each.IsOvd)
                ? $"a ship can have {Ship.MaxMeters} fuel meters, and the layout \"ovd\" takes four for a grade. "
                    + "List only the grades that this ship burns, as grades = [\"hfo\", \"mgo\"]."
                : tooManyMeters.Message);
            return null;
        }
    }

    // An id is used in URLs, MQTT topics, file names and InfluxDB tags.
    private static string? Id(Section section)
    {
        section.Require("id", "Give the ship a short id, such as id = \"aurora\".");
        var id = section.Text("id");
        if (id is not null && (id.Length > MaxIdLength || id != id.Trim() || id is "." or ".."
            || id.Any(c => char.IsControl(c) || c is '/' or '\\')))
        {
            section.Refuse("id", $"id cannot be {Vocabulary.Quote(id)}. Use at most {MaxIdLength} characters, with no slash, "
                + "backslash or control character and no space at either end. Free text goes in name.");
        }

        return id;
    }

    private static int? Mmsi(Section section)
    {
        switch (section["mmsi"]?.Value)
        {
            case double number when number is >= 1e8 and < 1e9 && double.IsInteger(number):
                return (int)number;
            case string { Length: 9 } text when text.All(char.IsAsciiDigit):
                return int.Parse(text, CultureInfo.InvariantCulture);
            case not null:
                section.Refuse("mmsi", "mmsi must be the nine digits by which AIS knows the ship, as mmsi = 219000001.");
                break;
        }

        return null;
    }

    private static int? Imo(Section section)
    {
        if (section["imo"]?.Value is not { } value)
        {
            return null;
        }

        var imo = ImoNumber.Parse(Convert.ToString(value, CultureInfo.InvariantCulture)!);
        if (imo is not { } number)
        {
            section.Refuse("imo", "imo must be the seven digits of the ship's IMO number, as imo = 1234567.");
        }
        else if (!ImoNumber.HasRightCheckDigit(number))
        {
            section.Refuse("imo", $"{number} is no IMO number: its last digit does not fit the others. Look for a typing error.");
        }

        return imo;
    }

    private static Particulars? Particulars(Section section)
    {
        section.Require("type", $"Choose from: {string.Join(", ", Vocabulary.Names<ShipType>())}.");
        var type = section.Choice<ShipType>("type");
        var dwt = section.Number("dwt", 1, 1e6);
        var gt = section.Number("gt", 1, 1e6);
        try
        {
            return type is null ? null : new(type.Value, dwt, gt);
        }
        catch (InputException noCapacity)
        {
            section.Refuse(noCapacity.Message);
            return null;
        }
    }

    private static Estimation Estimation(Section? section, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        var estimation = new Estimation { PortTonnesPerDay = section?.Number("port_t_day", 0, 500) };
        var grade = section?.Word("grade", grades.Keys);
        section?.RefuseUnknownKeys();
        return grade is null ? estimation : estimation with { Grade = grades[grade] };
    }

    private static Boundaries? RatingBands(Section section)
    {
        const string Expected = "four rising numbers: the CII at which A, B, C and D end";
        switch (section.List<double>("rating_bands", Expected))
        {
            case [var a, var b, var c, var d] when a > 0 && a < b && b < c && c < d && double.IsFinite(d):
                return new(a, b, c, d);
            case not []:
                section.Refuse("rating_bands", $"rating_bands must be {Expected}.");
                break;
        }

        return null;
    }

    private static Goals Goals(Section section)
    {
        var letters = Enum.GetNames<Rating>();
        var past = section.Table("past_ratings");
        var ratings = new Dictionary<int, Rating>();
        foreach (var key in past?.Settings.Keys.AsEnumerable() ?? [])
        {
            if (!int.TryParse(key, CultureInfo.InvariantCulture, out var year) || year < Requirement.FirstYear)
            {
                past!.Refuse(key, $"{Vocabulary.Quote(key)} is not a rated year. Write past_ratings = {{ 2025 = \"D\" }}.");
            }
            else if (past!.Word(key, letters) is { } letter)
            {
                ratings[year] = Enum.Parse<Rating>(letter);
            }
        }

        var goals = new Goals { PastRatings = ratings };
        return section.Word("target_rating", letters[..^1]) is { } target
            ? goals with { TargetRating = Enum.Parse<Rating>(target) }
            : goals;
    }

    private static AdviceLimits Advice(Section? section)
    {
        var defaults = new AdviceLimits();
        var limits = section is null ? defaults : new()
        {
            MaxTrimM = section.Number("max_trim_m", -Signals.MaxTrimM, Signals.MaxTrimM),
            BestTrimM = section.Number("best_trim_m", -Signals.MaxTrimM, Signals.MaxTrimM),
            MaxHeelDeg = section.Number("max_heel_deg", 0, 45) ?? defaults.MaxHeelDeg,
            MaxWindMs = section.Number("max_wind_ms", 0, 80) ?? defaults.MaxWindMs,
            MinPitchDeg = section.Number("min_pitch_deg", 0, 100),
            MinSpeedKn = section.Number("min_speed_kn", 0, Signals.MaxSpeedKn),
        };
        section?.RefuseUnknownKeys();
        return limits;
    }
}
