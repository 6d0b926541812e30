using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;
using static System.FormattableString;

namespace CiiStream.Analysis.Learning;

/// <summary>Reads a register of ships. Registers write an unknown as 0 or leave it empty: both become NaN.</summary>
internal static class ParticularsTable
{
    private const int MaxShips = 5_000;
    private const double MinValue = 1e-3;
    private const double MaxValue = 1e9;

    /// <exception cref="InputException">A row is damaged, a cell is not a valid number, or there are too many ships.</exception>
    public static List<(string Id, double[] Particulars)> Read(TableReader table, int id, int[] columns)
    {
        List<(string, double[])> ships = [];
        while (table.MoveNext())
        {
            var fault = ships.Count < MaxShips
                ? table.Damage
                : Invariant($"there are over {MaxShips:N0} ships. Give one type or size of ship at a time.");
            if (fault is not null)
            {
                throw new InputException($"{table.Place()}: {fault}");
            }

            ships.Add((table[id].ToString(), Array.ConvertAll(columns, Particular)));
        }

        return ships;

        double Particular(int column)
        {
            if (!Numbers.TryParse(table[column], out var number)
                || number is not (double.NaN or 0 or (>= MinValue and <= MaxValue)))
            {
                throw new InputException($"{table.Place(column)}: {Vocabulary.Quote(table[column])} is no particular. "
                    + Invariant($"Write a number from {MinValue} to {MaxValue}, ")
                    + "with a point for decimals, or leave the cell empty.");
            }

            return number > 0 ? number : double.NaN;
        }
    }
}
