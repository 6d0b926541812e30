using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Sources.Layouts;
using static CiiStream.Sources.Fleets.LayoutSection;

namespace CiiStream.Sources.Fleets;

/// <summary>The keys of one meter in a layout's <c>fuel</c>.</summary>
internal static class MeterSection
{
    /// <summary>One meter, or with a grade column one for each grade. None after a mistake.</summary>
    public static IEnumerable<FuelColumns> Read(Section section, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        var anyGrade = $"{Choices(grades.Keys)} Another fuel needs its own [grade.NAME] with a cf.";
        section.Require("column", "Name the meter's column, or a list of columns to add up.");
        section.Require(
            "kind", "Choose from: counter (a running total), rate, amount (used since the row before), stock (left on board).");
        var gradeColumn = GradeColumn(section, grades, anyGrade);

        var columns = section.List<string>("column", ColumnNames);
        var kind = section.Choice<MeterKind>("kind");
        var grade = section.Word("grade", grades.Keys, anyGrade);
        var otherGrade = section.Word("other_grade", grades.Keys, anyGrade);
        var share = section.Text("share");
        var temperature = section.Text("temperature");
        var bunkered = section.Text("bunkered");
        var (size, density) = Unit(section, kind);
        var meter = new FuelMeter(
            string.Join(" + ", columns), kind ?? default, grades[grade ?? "hfo"], section.Choice<Consumer>("consumer") ?? default)
        {
            TonnesPerUnit = size * (density ?? 1),
            DensityKgPerLitre = density,
            OtherGrade = otherGrade is null ? null : grades[otherGrade],
            ClipsBacksteps = section.Word("backsteps", ["hold", "clip"]) is "clip",
            Resolution = section.Number("resolution", 0, 1e6),
            Celsius = section.Number("temperature_c", -20, 160) ?? 15,
            VolumeCorrection = section.Choice<VolumeCorrection>("volume_correction")
                ?? ((section["temperature"] ?? section["temperature_c"]) is null ? null : VolumeCorrection.Astm),
        };
        meter = meter with { Changes = Changes(section, meter, grades) };
        section.RefuseUnknownKeys();
        RefuseContradictions(section, kind, meter);
        if (kind is null || (grade is null && gradeColumn is null))
        {
            return [];
        }

        var fuel = new FuelColumns(columns, share ?? temperature ?? bunkered, meter) { GradeColumn = gradeColumn };
        return gradeColumn?.Grades.Values.Distinct()
            .Select(each => fuel with { Meter = meter with { Name = $"{meter.Name} ({each.Name})", Grade = each } }) ?? [fuel];
    }

    private static GradeColumn? GradeColumn(Section section, IReadOnlyDictionary<string, FuelGrade> grades, string anyGrade)
    {
        const string Expected = "a list such as [\"hfo\", \"lng\"], or the column's words with their grades: { VLSFO = \"lfo\" }";
        if ((section["grade_column"] ?? section["grades"]) is null)
        {
            section.Require("grade", anyGrade);
            return null;
        }

        section.Require("grade_column", "Name the column that gives each row's grade.");
        var words = section["grades"]?.Value is Section table
            ? table.Settings.Keys.Select(word => (word, table.Text(word)))
            : section.List<string>("grades", Expected).Select(word => (word, (string?)word));
        var meanings = new Dictionary<string, FuelGrade>(StringComparer.OrdinalIgnoreCase);
        foreach (var (word, name) in words)
        {
            if (section.Word("grades", name, grades.Keys, anyGrade) is { } grade)
            {
                meanings[word.Trim()] = grades[grade];
            }
        }

        if (meanings.Count == 0)
        {
            section.Refuse("grades", $"grades must be {Expected}.");
        }

        return section.Text("grade_column") is { } column ? new(column, meanings) : null;
    }

    private static void RefuseContradictions(Section section, MeterKind? kind, FuelMeter meter)
    {
        if (section["grade_column"] is not null)
        {
            RefuseAny(section, ["grade", "other_grade", "changes"], "does not go with grade_column, which gives the grade.");
            if (kind is MeterKind.Counter or MeterKind.Stock)
            {
                section.Refuse("grade_column", "grade_column is for amounts and rates. Give this meter a grade, and changes.");
            }
        }

        if (kind is MeterKind.Stock)
        {
            RefuseAny(section, ["share", "temperature"], "does not go with a stock, which is of one grade.");
        }
        else if (kind is not null)
        {
            RefuseAny(section, ["bunkered"], "is for kind = \"stock\" only.");
        }

        if (kind is not (null or MeterKind.Counter) && (section["backsteps"] ?? section["resolution"]) is { Key: var key })
        {
            section.Refuse(key, $"{key} is for counters only. Remove it, or change the kind.");
        }

        if ((section["share"] is null) != (section["other_grade"] is null))
        {
            section.Refuse("share and other_grade go together: the share is of grade, and the rest is other_grade.");
        }

        if (section["column"]?.Value is List<Setting> and [])
        {
            section.Refuse("column", "column is an empty list. Name the meter's column.");
        }

        var densities = meter.Changes.Select(change => change.DensityKgPerLitre).Append(meter.DensityKgPerLitre);
        var isOneOil = section["share"] is null && densities.All(density => density >= VolumeCorrections.MinKgPerLitre);
        if (meter.VolumeCorrection is not null && !isOneOil)
        {
            section.Refuse(
                "a temperature corrects the volume of one oil at a time, of at least 0.7875 kg/L. Remove it from this meter.");
        }
    }

    private static void RefuseAny(Section section, string[] keys, string why)
    {
        foreach (var key in keys.Where(key => section[key] is not null))
        {
            section.Refuse(key, $"{key} {why} Remove it.");
        }
    }

    // A key that a change omits keeps its previous value.
    private static List<FuelChange> Changes(Section meterSection, FuelMeter meter, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        List<FuelChange> changes = [new(default, meter.Grade, meter.DensityKgPerLitre)];
        foreach (var section in meterSection.List<Section>(
            "changes", "a list: changes = [{ from = 2026-03-05, grade = \"lfo\" }]"))
        {
            section.Require("from", "Give the date or time of the change.");
            var from = section.Time("from");
            var grade = section.Word("grade", grades.Keys);
            var density = Density(section);
            section.RefuseUnknownKeys();
            if (from <= changes[^1].From)
            {
                section.Refuse("from", "changes must be in order of time, each later than the one before. Sort them.");
            }

            changes.Add(new(
                from ?? default, grade is null ? changes[^1].Grade : grades[grade], density ?? changes[^1].DensityKgPerLitre));
        }

        return changes[1..];
    }

    private static double? Density(Section section) => section.Number("density_kg_l", 0.3, 1.2);

    /// <summary>The size of the unit in tonnes. For a volume, its size in cubic metres and the density.</summary>
    private static (double Size, double? Density) Unit(Section section, MeterKind? kind)
    {
        var units = kind is MeterKind.Rate ? Units.FuelRates : Units.FuelAmounts;
        var anyUnit = Choices(units.Keys) + (kind is MeterKind.Rate ? "" : " A flow, such as kg/h, needs kind = \"rate\".");
        section.Require("unit", anyUnit);
        var density = Density(section);
        if (kind is null || section.Word("unit", units.Keys, anyUnit) is not { } name)
        {
            return (0, null);
        }

        var (size, isVolume) = units[name];
        if (isVolume)
        {
            section.Require(
                "density_kg_l", $"{name} is a volume: give the density from the bunker delivery note, such as 0.991.");
        }

        return (size, isVolume ? density : null);
    }
}
