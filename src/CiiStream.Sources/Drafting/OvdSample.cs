using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Drafting;

/// <summary>What a draft needs to know of an OVD table.</summary>
/// <param name="Consumption">None in a Bunker Report.</param>
internal sealed record OvdSample(OvdConsumption[] Consumption)
{
    /// <summary>Null for any other table, even if it borrows OVD's names for the ship and the time.</summary>
    public static OvdSample? Of(TableReader table)
    {
        if (OvdLayout.IsBunkerReport(table))
        {
            return table.Find("IMO") is null ? null : new([]);
        }

        var consumption = OvdLayout.IsLogAbstract(table) && table.Find(OvdLayout.Distance) is not null
            ? OvdConsumption.AllIn(table)
            : [];
        return consumption.Any(each => each.GradeColumns.Length > 0 || each.Type?.All(char.IsLetter) is true)
            ? new(consumption)
            : null;
    }

    /// <summary>Records which columns the built-in layout counts, and which other table it needs.</summary>
    public void Describe(IReadOnlyList<Column> columns, FleetFileBuilder builder)
    {
        if (Consumption.Length == 0)
        {
            builder.Notes.Add("This is an OVD Bunker Report. It gives only grades, so a CII needs the Log Abstract too.");
            builder.MissingFile = "LOG_ABSTRACT";
            return;
        }

        builder.CountedFuel.AddRange(Consumption.Select(each => columns[each.Column]));
        var filled = columns.Where(column => column is { IsNumeric: true, TypicalHigh: > 0 }).ToList();
        foreach (var column in filled.Where(column => column.Name.Has(FuelWords.Consumption)).Except(builder.CountedFuel))
        {
            builder.LeftOut[column] = column.Name.Has("heating|dp|pump")
                ? "in OVD, a portion of the other consumers' fuel"
                : "not one of OVD's columns of fuel";
        }

        var byNote = Array.Find(Consumption, each => each.IsByNote && filled.Contains(columns[each.Column]));
        builder.Notes.Add("This is an OVD Log Abstract." + (byNote is null ? ""
            : $" {Vocabulary.Quote(columns[byNote.Column].Header)} is by delivery note, so it needs the Bunker Report too."));
        builder.MissingFile = byNote is null ? null : "BUNKER_REPORT";
    }
}
