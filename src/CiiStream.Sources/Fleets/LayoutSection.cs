using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;
using NodaTime;

namespace CiiStream.Sources.Fleets;

/// <summary>The keys of one <c>[layout.NAME]</c>.</summary>
internal static class LayoutSection
{
    public const string ColumnNames = "a column's name in quotes, or a list of them";

    // What a key means with relative = true.
    private static readonly Dictionary<Signal, Signal> Relative = new()
    {
        [Signal.WindSpeed] = Signal.ApparentWindSpeed,
        [Signal.WindDirection] = Signal.WindAngle,
        [Signal.WaveDirection] = Signal.WaveAngle,
        [Signal.SwellDirection] = Signal.SwellAngle,
        [Signal.WindWaveDirection] = Signal.WindWaveAngle,
        [Signal.CurrentDirection] = Signal.CurrentAngle,
    };

    private static readonly Signal[] Keyed = [.. Enum.GetValues<Signal>().Except([.. Relative.Values, Signal.Odometer])];

    public static Layout Read(string name, Section section, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        var isBuiltIn = name == OvdLayout.Name && section["time"] is null;
        var layout = (isBuiltIn ? OvdLayout.With(grades) : Columns(name, section, grades)) with
        {
            DateOrder = section.Choice<DateOrder>("date_order"),
            Decimal = section.Word("decimal", [".", ","], "Write \".\" or \",\".") switch
            {
                null => null,
                "," => DecimalMark.Comma,
                _ => DecimalMark.Point,
            },
            Encoding = Encoding(section),
            Sheet = section.Text("sheet"),
            Sentinels = [.. section.List<double>("missing", "a list of the numbers that stand for no value")],
        };
        section.RefuseUnknownKeys();
        foreach (var problem in Problems(layout))
        {
            section.Refuse($"layout {Vocabulary.Quote(name)} {problem}");
        }

        return layout;
    }

    private static Layout Columns(string name, Section section, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        const string NameTheTime = "Name the column of the time, or two for date and time: time = [\"Date\", \"Time\"].";
        section.Require("time", NameTheTime);
        if (section["time"]?.Value is List<Setting> { Count: 0 or > 2 } columns)
        {
            section.Refuse("time", $"time cannot be {columns.Count} columns. {NameTheTime}");
        }

        return new(name, section.List<string>("time", ColumnNames),
            [.. Keyed.Select(signal => SignalColumn(section, signal)).OfType<SignalColumn>()],
            [.. section.List<Section>("fuel", "a list of meters: fuel = [{ column = ... }]")
                .SelectMany(meter => MeterSection.Read(meter, grades))])
        {
            TimeZone = TimeZone(section),
            Zone = Zone(section),
            ClockAhead = TimeSpan.FromSeconds(section.Number("clock_ahead_s", -86_400, 86_400) ?? 0),
            ShipColumn = section.Text("ship"),
            VoyageColumn = section.Text("voyage"),
        };
    }

    private static IEnumerable<string> Problems(Layout layout)
    {
        bool Has(params Signal[] any) => layout.Sensors.Any(any.Contains);

        (Signal, Signal)[] pairs =
            [(Signal.Latitude, Signal.Longitude), (Signal.WindEast, Signal.WindNorth), (Signal.CurrentEast, Signal.CurrentNorth)];
        foreach (var (a, b) in pairs)
        {
            if (Has(a) != Has(b))
            {
                yield return $"has only one of {a.Name()} and {b.Name()}. Give both.";
            }
        }

        if (Has(Signal.ApparentWindSpeed) && !Has(Signal.WindAngle) && !(Has(Signal.WindDirection) && Has(Signal.Heading)))
        {
            yield return "cannot turn a relative wind_speed into true wind. Add a relative wind_direction.";
        }

        // The meters of one grade column share their columns, and each row counts for one of them.
        var counted = layout.Fuel
            .Where(fuel => fuel.GradeColumn is null || fuel.GradeColumn.Grades.Values.First() == fuel.Meter.Grade)
            .SelectMany(fuel => fuel.Meter.Kind is MeterKind.Stock ? fuel.Columns.Append(fuel.ShareColumn) : fuel.Columns);
        foreach (var twice in counted.OfType<string>().CountBy(column => column).Where(use => use.Value > 1))
        {
            yield return $"counts column {Vocabulary.Quote(twice.Key)} twice. For two grades, use share and other_grade.";
        }
    }

    private static string? Encoding(Section section)
    {
        var name = section.Text("encoding");
        if (name is not null && TextDecoding.Named(name) is null)
        {
            section.Refuse("encoding", $"{Vocabulary.Quote(name)} is no code page. "
                + "Write one such as \"windows-1251\" or \"shift_jis\". UTF-8 and UTF-16 need no key.");
        }

        return name;
    }

    private static DateTimeZone? TimeZone(Section section)
    {
        if (section.Text("time_zone") is not { } text)
        {
            return null;
        }

        if (Timestamp.Parse($"2000-01-01T00:00 {text}")?.Offset is { } offset)
        {
            return DateTimeZone.ForOffset(Offset.FromTimeSpan(offset));
        }

        var zones = DateTimeZoneProviders.Tzdb;
        const string Remedy = "Give an IANA name such as \"Europe/Oslo\", or an offset such as \"+08:00\".";
        return section.Word("time_zone", zones.Ids, Remedy) is { } id ? zones[id] : null;
    }

    private static ZoneColumn? Zone(Section section)
    {
        var sign = section.Choice<ZoneSign>("zone_sign");
        if (section.Text("zone_column") is not { } column)
        {
            if (sign is not null)
            {
                section.Require("zone_column", "Name the column that zone_sign describes.");
            }

            return null;
        }

        if (section["time_zone"] is not null)
        {
            section.Refuse("zone_column", "zone_column and time_zone both give the zone. Keep one.");
        }

        if (ZoneColumn.IsNamedLikeZd(column))
        {
            section.Require("zone_sign", $"Write \"zd\" if {Vocabulary.Quote(column)} has -8 in Singapore, as a zone description "
                + "does, or \"utc\" if it has +8.");
        }

        return new(column, sign ?? ZoneSign.Utc);
    }

    // Units and grades are listed, since the nearest spelling is often another quantity: kg for kg/h, lfo for vlsfo.
    public static string Choices(IEnumerable<string> words) => $"Choose from: {string.Join(", ", words)}.";

    private static SignalColumn? SignalColumn(Section layout, Signal signal)
    {
        if (layout[signal.Name()]?.Value is not Section section)
        {
            return layout.Text(signal.Name()) is { } name ? new(signal, name, Unit.Identity) : null;
        }

        if (signal is Signal.Latitude or Signal.Longitude && section["column"] is null)
        {
            return CoordinateParts(section, signal);
        }

        section.Require("column", "Name the column in quotes.");
        var units = Units.Of(signal);
        var column = section.Text("column");
        var unit = section.Word("unit", units.Keys, Choices(units.Keys));
        var meant = signal switch
        {
            _ when Relative.TryGetValue(signal, out var relative) && section.Flag("relative") => relative,
            Signal.Distance when section.Word("kind", ["amount", "counter"]) is "counter" => Signal.Odometer,
            _ => signal,
        };
        section.RefuseUnknownKeys();
        return new(meant, column ?? "", unit is null ? Unit.Identity : units[unit]);
    }

    private static SignalColumn CoordinateParts(Section section, Signal axis)
    {
        section.Require("degrees", "Name one column with column, or the columns of degrees, minutes and hemisphere.");
        var parts = new SignalColumn(axis, section.Text("degrees") ?? "", Unit.Identity)
        {
            MinutesColumn = section.Text("minutes"),
            HemisphereColumn = section.Text("hemisphere"),
        };
        section.RefuseUnknownKeys();
        return parts;
    }
}
