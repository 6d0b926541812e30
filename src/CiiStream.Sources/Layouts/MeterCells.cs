using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Layouts;

/// <summary>Reads one fuel meter from a table's current row.</summary>
/// <param name="index">The meter's index among the ship's.</param>
internal sealed class MeterCells(TableReader table, NumberCells numbers, FuelColumns fuel, int index)
{
    private readonly int? _shareColumn = fuel.ShareColumn is null ? null : table.Require(fuel.ShareColumn);
    private readonly int? _gradeColumn = fuel.GradeColumn is null ? null : table.Require(fuel.GradeColumn.Column);

    public int[] Columns { get; } = [.. fuel.Columns.Select(table.Require)];

    /// <summary>A plain number in its only column is the meter's value.</summary>
    public bool IsPlain { get; } = fuel is { Columns.Count: 1, ShareColumn: null, GradeColumn: null };

    /// <summary>Null, or why the row is skipped.</summary>
    public string? Read(ref Reading reading)
    {
        var sum = 0.0;
        var known = 0;
        var share = double.NaN;
        foreach (var column in Columns)
        {
            if (!numbers.TryRead(column, out var value))
            {
                return numbers.NotANumber(column);
            }

            if (!double.IsNaN(value))
            {
                sum += value;
                known++;
            }
        }

        if (_shareColumn is { } ofShare && !numbers.TryRead(ofShare, out share))
        {
            return numbers.NotANumber(ofShare);
        }

        if (_gradeColumn is { } ofGrade && sum != 0)
        {
            var grades = fuel.GradeColumn!.Grades;
            if (!grades.TryGetValue(table[ofGrade].ToString(), out var grade))
            {
                return $"{table.Place(ofGrade)}: {Vocabulary.Quote(table[ofGrade])} is not one of the meter's grades "
                    + $"({string.Join(", ", grades.Keys)}). Mend the cell, or add the grade to grades in the layout.";
            }

            sum = grade == fuel.Meter.Grade ? sum : 0;
        }

        // Reports leave a grade that was not burned blank. Any other sum is valid only with every part.
        var isValid = known == Columns.Length || (fuel.Meter.Kind is MeterKind.Amount && known > 0);
        reading.SetFuel(index, isValid ? sum : double.NaN, share);
        return null;
    }
}
