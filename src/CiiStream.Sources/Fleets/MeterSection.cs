using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Sources.Layouts;
using static CiiStream.Sources.Fleets.LayoutSection;

namespace CiiStream.Sources.Fleets;

/// <summary>The keys of one meter in a layout's <c>fuel</c>.</summary>
internal static class MeterSection
{
    public static FuelColumns? Read(Section section, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        var anyGrade = $"{Choices(grades.Keys)} Another fuel needs its own [grade.NAME] with a cf.";
        section.Require("column", "Name the meter's column, or a list of columns to add up.");
        section.Require("kind", "Choose from: counter (a running total), rate, amount (used since the row before).");
        section.Require("grade", anyGrade);

        var columns = section.List<string>("column", ColumnNames);
        var kind = section.Choice<MeterKind>("kind");
        var grade = section.Word("grade", grades.Keys, anyGrade);
        var otherGrade = section.Word("other_grade", grades.Keys, anyGrade);
        var share = section.Text("share");
        var temperature = section.Text("temperature");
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
        return kind is null || grade is null ? null : new(columns, share ?? temperature, meter);
    }

    private static void RefuseContradictions(Section section, MeterKind? kind, FuelMeter meter)
    {
        if (kind is MeterKind.Rate or MeterKind.Amount && (section["backsteps"] ?? section["resolution"]) is { Key: var key })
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
