using System.Text.RegularExpressions;
using CiiStream.Core.Ships;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Layouts;

/// <summary>A Log Abstract's column of fuel burned. Portions, such as cargo heating, are in these already.</summary>
/// <param name="Column">Its index in the table.</param>
/// <param name="Machinery">ME, AE, BOILER and so on.</param>
/// <param name="IsOfOneEngine">An alternative to the total of its machinery.</param>
internal sealed partial record OvdConsumption(int Column, string Machinery, bool IsOfOneEngine)
{
    private static readonly string[] Types = ["HFO", "LFO", "MGO", "MDO", "LPGP", "LPGB", "LNG", "M", "E", "O", "O_type"];
    private static readonly string[] FurtherNotes = ["_2", "_3", "_4"];

    /// <summary>The names that are looked for in JSON, which has no header.</summary>
    public static IEnumerable<string> UsualColumns =>
    [
        .. from machinery in (string[])["ME", "AE", "Boiler", "Inert_gas", "IGG", "GCU", "DPP", "Incinerator"]
           from name in Types.Select(type => $"Consumption_{type}").Concat(["Consumption", "Fuel_BDN"])
               .Concat(FurtherNotes.SelectMany(note => (string[])[$"Consumption_BDN{note}", $"Fuel_BDN{note}"]))
           select $"{machinery}_{name}",
        .. from machinery in (string[])["ME", "AE", "Boiler"]
           from engine in Enumerable.Range(1, 6)
           select $"{machinery}_{engine}_Consumption",
    ];

    /// <summary>The fuel type in the column's name; null if a cell of the row gives the grade.</summary>
    public string? Type { get; private init; }

    /// <summary>Where the row names the delivery note or the type. The first that is filled counts.</summary>
    public int[] GradeColumns { get; private init; } = [];

    /// <summary>The name of the first of <see cref="GradeColumns"/>, which the table may lack.</summary>
    public string GradeColumnName { get; private init; } = "";

    public bool IsByNote { get; private init; }

    public Consumer Consumer => Machinery switch
    {
        "ME" => Consumer.Main,
        "AE" => Consumer.Auxiliary,
        "BOILER" => Consumer.Boiler,
        _ => Consumer.Other,
    };

    /// <exception cref="Core.InputException">The table has one of the columns twice.</exception>
    public static OvdConsumption[] AllIn(TableReader table) =>
    [
        .. from name in table.Header
           let match = Name().Match(name)
           where match.Success && !TableReader.Simplify(name).EndsWith("TYPE", StringComparison.Ordinal)
           select Of(table, table.Require(TableReader.Simplify(name)), match),
    ];

    private static OvdConsumption Of(TableReader table, int column, Match name)
    {
        var machinery = name.Groups["machinery"].Value;
        var type = name.Groups["type"].Value;
        var consumption = new OvdConsumption(column, TableReader.Simplify(machinery), name.Groups["engine"].Success);
        if (type is not ("" or "O" or "o"))
        {
            return consumption with { Type = type };
        }

        // Machinery without a note of its own burns the generators' fuel.
        var further = name.Groups["note"].Success ? $"_{name.Groups["note"].Value}" : "";
        string[] names = type != "" ? [$"{machinery}_Consumption_O_type"]
            : consumption.Consumer is Consumer.Main ? [$"ME_Fuel_BDN{further}"]
            : [$"{machinery}_Fuel_BDN{further}", $"AE_Fuel_BDN{further}"];
        return consumption with
        {
            IsByNote = type == "",
            GradeColumns = [.. names.Select(table.Find).OfType<int>()],
            GradeColumnName = names[^1],
        };
    }

    [GeneratedRegex("""
        \A(?<machinery>ME|AE|Boiler|Inert[_\s]*gas|IGG|GCU|DPP|Incinerator) [_\s]* (?<engine>[0-9]{1,2})? [_\s]* Consumption
        [_\s]* ( BDN [_\s]* (1|(?<note>[2-9]))? | (?<type>.*) )\z
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Name();
}
