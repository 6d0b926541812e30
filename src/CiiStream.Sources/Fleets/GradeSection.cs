using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Fleets;

/// <summary>The keys of the <c>[grade.NAME]</c> tables.</summary>
internal static class GradeSection
{
    /// <summary>The IMO's grades and the file's own.</summary>
    public static Dictionary<string, FuelGrade> ReadAll(Section root)
    {
        var grades = new Dictionary<string, FuelGrade>(FuelGrade.Standard, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, section) in root.NamedTables("grade").OrderBy(table => table.Section["blend"] is not null))
        {
            var grade = Read(name, section, grades) ?? new(name, 0) { MjPerKg = 1 };
            section.RefuseUnknownKeys();

            // A grade's name becomes part of a field's name, as a consumer's does.
            var isWord = name.Length is > 0 and <= 32 && name.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_');
            if (!isWord || Vocabulary.Parse<Consumer>(name) is not null || !grades.TryAdd(name, grade))
            {
                section.Refuse($"a grade cannot be called {Vocabulary.Quote(name)}. "
                    + "Choose a name in a-z, 0-9 and _ that no IMO grade and no consumer has.");
            }
        }

        return grades;
    }

    /// <summary>A table whose keys are grades, as in <c>{ hfo = 3000, mgo = 200 }</c>.</summary>
    public static List<(FuelGrade Grade, double Amount)> Amounts(
        this Section section, string key, IReadOnlyDictionary<string, FuelGrade> grades, double max) =>
    [
        .. from table in new[] { section.Table(key) }.OfType<Section>()
           from name in table.Settings.Keys
           let entry = (Grade: section.Word(key, name, grades.Keys), Amount: table.Number(name, 0, max))
           where entry is (not null, not null)
           select (grades[entry.Grade!], entry.Amount!.Value),
    ];

    private static FuelGrade? Read(string name, Section section, Dictionary<string, FuelGrade> grades)
    {
        if (section["blend"] is not null)
        {
            var parts = section.Amounts("blend", grades, 1);
            if (Math.Abs(parts.Sum(part => part.Amount) - 1) < 1e-6 && parts.TrueForAll(part => part.Grade.MjPerKg is not null))
            {
                return FuelGrade.Blend(name, parts);
            }

            section.Refuse("blend", "a blend's shares of the mass must add up to 1, and each of its grades needs an lcv_mj_kg.");
            return null;
        }

        var energy = section.Number("lcv_mj_kg", 1, 150);
        if (section["certified_g_mj"] is null)
        {
            section.Require("cf", "Give the tonnes of CO2 from a tonne of this fuel.");
            return new(name, section.Number("cf", 0, 4) ?? 0) { MjPerKg = energy };
        }

        section.Require("lcv_mj_kg", "Give the calorific value from the biofuel's certificate.");
        section.Require("replaces", "Name the fossil grade that it is equivalent to.");
        return (section.Number("certified_g_mj", -500, 200), energy, section.Word("replaces", FuelGrade.Standard.Keys))
            is ({ } grams, { } mj, { } fossil) ? FuelGrade.Biofuel(name, grams, mj, grades[fossil]) : null;
    }
}
