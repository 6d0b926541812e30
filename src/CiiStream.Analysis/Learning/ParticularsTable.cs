using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;
using static System.FormattableString;

namespace CiiStream.Analysis.Learning;

/// <summary>Reads a register of ships. Registers write an unknown as 0 or leave it empty: both become NaN.</summary>
internal static class ParticularsTable
{
    private const int MostShips = 5_000;
    private const double Least = 1e-3;
    private const double Most = 1e9;

    /// <exception cref="InputException">A row is damaged, a cell is no particular, or there are too many ships.</exception>
    public static List<(string Id, double[] Particulars)> Read(TableReader table, int id, int[] columns)
    {
        List<(string, double[])> ships = [];
        while (table.MoveNext())
        {
            var fault = ships.Count < MostShips
                ? table.Damage
                : Invariant($"there are over {MostShips:N0} ships. Give one type or size of ship at a time.");
            ships.Add(fault is null
                ? (table[id].ToString(), Array.ConvertAll(columns, Particular))
                : throw new InputException($"{table.Place()}: {fault}"));
        }

        return ships;

        double Particular(int column) =>
            Numbers.TryParse(table[column], out var number) && number is double.NaN or 0 or (>= Least and <= Most)
                ? number > 0 ? number : double.NaN
                : throw new InputException($"{table.Place(column)}: {Vocabulary.Quote(table[column])} is no particular. "
                    + Invariant($"Write a number from {Least} to {Most}, with a point for decimals, or leave the cell empty."));
    }
}
