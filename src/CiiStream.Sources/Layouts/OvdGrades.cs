using CiiStream.Core.Imo;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Layouts;

/// <summary>Finds the grade that OVD means by a word. <paramref name="grades"/> are the fleet's, in any case.</summary>
internal sealed class OvdGrades(IReadOnlyDictionary<string, FuelGrade> grades)
{
    private static readonly Dictionary<string, string> Codes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["MDO"] = "mgo",
        ["LPGP"] = "lpg_propane",
        ["LPGB"] = "lpg_butane",
        ["M"] = "methanol",
        ["E"] = "ethanol",
    };

    /// <summary>The fleet's grade of that name, else that of OVD's code; null if there is neither.</summary>
    public FuelGrade? Find(string word) =>
        grades.GetValueOrDefault(word.Replace(' ', '_').Replace('-', '_'))
        ?? grades.GetValueOrDefault(Codes.GetValueOrDefault(word, ""));

    public static string NoSuchGrade(string word) => $"{Vocabulary.Quote(word)} is no known grade. "
        + "Write a type such as HFO, LFO, MGO or LNG, or describe this fuel under [grade.NAME] in the fleet file.";
}
