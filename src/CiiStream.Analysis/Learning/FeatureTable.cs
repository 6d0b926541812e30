using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Models;
using CiiStream.Sources.Tables;

namespace CiiStream.Analysis.Learning;

/// <summary>Reads chosen columns of a table as numbers for a model, and counts the rows that lack one.</summary>
internal sealed class FeatureTable
{
    private const int MaxReported = 10;

    private readonly TableReader _table;
    private readonly TextWriter _notices;
    private readonly ModelShip? _only;
    private readonly int[] _columns;
    private readonly int? _shipColumn;
    private readonly OrderedDictionary<string, int> _skippedByColumn = [];
    private int _otherShipRows;

    /// <param name="only">The ship whose rows are wanted, where the table has a <c>ship</c> column; null for all.</param>
    /// <exception cref="InputException">A column is not there, or is asked for twice.</exception>
    public FeatureTable(TableReader table, IEnumerable<string> columns, ModelShip? only, TextWriter notices)
    {
        _table = table;
        _only = only;
        _notices = notices;
        _columns = [.. columns.Select(table.Require)];
        _shipColumn = table.Find("ship");
        if (_columns.GroupBy(column => column).FirstOrDefault(uses => uses.Count() > 1) is { Key: var repeated })
        {
            throw new InputException($"{table.Name}: column {Vocabulary.Quote(table.Header[repeated])} is asked for twice. "
                + "Name each feature once, and keep the target out of the features.");
        }
    }

    /// <summary>The chosen columns, as the table spells them.</summary>
    public string[] Names => [.. _columns.Select(column => _table.Header[column])];

    /// <summary>The current row's ship; null where the table does not say.</summary>
    public string? ShipId => _shipColumn is { } column && _table.Damage is null ? _table[column].ToString() : null;

    public int Used { get; private set; }

    public int Skipped { get; private set; }

    /// <summary>The skipped rows, counted by the first column that each lacks.</summary>
    public string SkippedSummary => string.Join(", ", _skippedByColumn.Select(each => $"{each.Value} without {each.Key}"));

    public static string[] SplitNames(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is
        { Length: > 0 and <= OnnxModel.MaxFeatures } names
            ? names
            : throw new InputException($"--features takes 1 to {OnnxModel.MaxFeatures} column names, with commas between them.");

    /// <summary>Each wanted row's numbers, or null for one that lacks any. That row is the table's current row.</summary>
    /// <exception cref="InputException">At the end, when no row could be used.</exception>
    public IEnumerable<double[]?> Rows()
    {
        while (_table.MoveNext())
        {
            if (ShipId is { } id && _only?.IsCalled(id) is false)
            {
                _otherShipRows++;
                continue;
            }

            var numbers = _table.Damage is { } damage ? Skip(null, damage) : Read();
            Used += numbers is null ? 0 : 1;
            yield return numbers;
        }

        ReportTotals();
    }

    private double[]? Read()
    {
        var numbers = new double[_columns.Length];
        for (var i = 0; i < numbers.Length; i++)
        {
            var cell = _table[_columns[i]];
            if (!Numbers.TryParse(cell, out numbers[i]))
            {
                return Skip(
                    _columns[i],
                    $"{Vocabulary.Quote(cell)} is not a number. Write it with a point for decimals, and without a unit.");
            }

            if (double.IsNaN(numbers[i]))
            {
                return Skip(_columns[i], "there is no value.");
            }

            if (!float.IsFinite((float)numbers[i]))
            {
                return Skip(_columns[i], $"{Vocabulary.Quote(cell)} is too large for a model. Correct it.");
            }
        }

        return numbers;
    }

    private double[]? Skip(int? column, string fault)
    {
        var wanted = column is { } i ? Vocabulary.Printable(_table.Header[i]) : "readable cells";
        _skippedByColumn[wanted] = _skippedByColumn.GetValueOrDefault(wanted) + 1;
        Skipped++;
        if (Skipped <= MaxReported)
        {
            _notices.WriteLine($"{_table.Place(column)}: {fault}");
        }

        return null;
    }

    private void ReportTotals()
    {
        if (Used == 0)
        {
            throw new InputException($"{_table.Name}: " + (Skipped == 0 && _otherShipRows > 0
                ? $"no row is of ship {Vocabulary.Quote(_only!.Id)}. Give --ship an id from the ship column."
                : "no row has a number in every column that the model needs."
                + (Skipped > 0 ? $" Rows: {SkippedSummary}." : "")));
        }

        if (Skipped + _otherShipRows > 0)
        {
            _notices.WriteLine($"{_table.Name}: rows used: {Used}; skipped: {Skipped}"
                + (Skipped > MaxReported ? $" (the first {MaxReported} are above)" : "")
                + (_otherShipRows > 0 ? $"; of other ships: {_otherShipRows}." : "."));
        }
    }
}
