using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;
using static System.FormattableString;

namespace CiiStream.Sources.Logs;

/// <summary>Reads OVD's Bunker Report, which gives the grade of each delivery note that a Log Abstract names.</summary>
internal sealed class BunkerReport
{
    private const int MaxNotes = 200_000;
    private const double MaxCfDifference = 0.005;

    private readonly TableReader _table;
    private readonly OvdGrades _grades;
    private readonly RowTimes _dates;
    private readonly RowTimes? _times;
    private readonly int _number;
    private readonly int _fuel;
    private readonly int? _time;
    private readonly int? _grade;
    private readonly int? _cf;

    private BunkerReport(TableReader table, Layout layout)
    {
        _table = table;
        _grades = layout.OvdGrades!;
        _dates = new(table, layout with { TimeColumns = [OvdLayout.NoteDate] });
        _number = table.Require(OvdLayout.NoteNumber);
        _fuel = table.Require(OvdLayout.NoteFuel);
        _time = table.Find(OvdLayout.NoteTime);
        _times = _time is null ? null : new(table, layout with { TimeColumns = [OvdLayout.NoteDate, OvdLayout.NoteTime] });
        _grade = table.Find(OvdLayout.NoteGrade);
        _cf = table.Find(OvdLayout.NoteCf);
    }

    /// <summary>The counts of its rows, with their notes. Null unless the table is a Bunker Report for these ships.</summary>
    /// <exception cref="Core.InputException">It lacks a column, or is too long.</exception>
    public static RowCounts? Read(TableReader table, Fleet fleet, Ship? named)
    {
        var layouts = named is null ? fleet.Layouts : fleet.LayoutsOf(named);
        if (layouts.FirstOrDefault(each => each.IsOvd) is not { } layout || !OvdLayout.IsBunkerReport(table))
        {
            return null;
        }

        table.SetDecimalMark(layout.Decimal);
        var report = new BunkerReport(table, layout);
        var owners = new RowShipResolver(table, fleet, named, [layout]);
        List<DeliveryNote> notes = [];
        var counts = new RowCounts { DeliveryNotes = notes };
        while (table.MoveNext())
        {
            if (notes.Count == MaxNotes)
            {
                throw new InputException(Invariant($"{table.Place()}: there are over {MaxNotes:N0} notes. Take out past years."));
            }

            if (owners.Find(out var refusal) is { } ship)
            {
                refusal = report.AddRow(ship, notes);
            }

            if (refusal is not null)
            {
                counts.Skip(refusal);
            }
        }

        counts.Used = notes.Count;
        return counts;
    }

    /// <summary>Null, or why the row is skipped.</summary>
    private string? AddRow(Ship ship, List<DeliveryNote> notes)
    {
        if (_table.Damage is { } damage)
        {
            return $"{_table.Place()}: {damage}";
        }

        if (_table[_number].IsEmpty)
        {
            return $"{_table.Place(_number)}: the note has no number. Give the one that the Log Abstract uses.";
        }

        var delivered = TextIn(_time) is "" ? _dates.Read() : _times!.Read();
        if (delivered.Refusal is not null)
        {
            return delivered.Refusal;
        }

        if ((OwnGrade() ?? _grades.Find(TextIn(_fuel))) is not { } grade)
        {
            return $"{_table.Place(_fuel)}: {OvdGrades.NoSuchGrade(TextIn(_fuel))}";
        }

        // A biofuel blend is often entered under its fossil part's type.
        if (IsStandard(grade) && _cf is { } column && Numbers.TryParse(_table[column], out var cf)
            && Math.Abs(cf - grade.Cf) > MaxCfDifference)
        {
            return Invariant($"{_table.Place(column)}: {Vocabulary.Quote(_table[column])} is not the Cf of {grade.Name}, ")
                + Invariant($"{grade.Cf}. Describe this fuel under [grade.NAME] in the fleet file, and write NAME under Grade.");
        }

        notes.Add(new(ship.Id, TextIn(_number), delivered.Time, grade));
        return null;
    }

    private static bool IsStandard(FuelGrade grade) => FuelGrade.Standard.ContainsKey(grade.Name);

    private FuelGrade? OwnGrade() => _grades.Find(TextIn(_grade)) is { } grade && !IsStandard(grade) ? grade : null;

    private string TextIn(int? column) => column is { } at ? _table[at].ToString() : "";
}
