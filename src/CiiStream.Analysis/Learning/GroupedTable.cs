using CiiStream.Core;
using CiiStream.Core.Evaluation;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Analysis.Learning;

/// <summary>Reads one column of a table as the values of two groups.</summary>
internal static class GroupedTable
{
    private const int MaxReported = 10;

    /// <exception cref="InputException">There are not two groups, each with enough numbers.</exception>
    public static Comparison Compare(TableReader table, int value, int group, string baseline, TextWriter notices)
    {
        var groups = Read(table, value, group, notices);
        var sizes = string.Join(", ", groups.Select(each => $"{Vocabulary.Quote(each.Key)} has {each.Value.Count}"));
        if (groups.Count > 0 && !groups.ContainsKey(baseline))
        {
            throw new InputException($"{table.Name}: no usable row is of group {Vocabulary.Quote(baseline)}. "
                + Vocabulary.Suggest(baseline, groups.Keys));
        }

        if (groups.Count < 2 || groups.Values.Any(values => values.Count < Comparison.MinGroupSize))
        {
            throw new InputException($"{table.Name}: a comparison needs two groups, each with {Comparison.MinGroupSize} numbers "
                + $"or more{(groups.Count > 0 ? $", and {sizes}" : "")}. Check --value and --group, or add rows.");
        }

        return SampleStatistics.Of(groups[baseline]) is { Mean: > 0 } without
            ? Comparison.Of(SampleStatistics.Of(groups.Single(each => each.Key != baseline).Value), without)
            : throw new InputException($"{table.Name}: the baseline's mean is not above 0, so a change is no share of it. "
                + "Give --value an amount such as fuel or EENI.");
    }

    private static OrderedDictionary<string, List<double>> Read(TableReader table, int value, int group, TextWriter notices)
    {
        OrderedDictionary<string, List<double>> groups = [];
        var skipped = 0;
        while (table.MoveNext())
        {
            var fault = ReadRow(table, value, group, out var number);
            if (fault is null)
            {
                var name = table[group].ToString();
                if (groups.TryAdd(name, []) && groups.Count > 2)
                {
                    throw new InputException($"{table.Place(group)}: {Vocabulary.Quote(name)} is a third group. "
                        + "Keep the rows of the baseline and of one other group.");
                }

                groups[name].Add(number);
            }
            else
            {
                skipped++;
                if (skipped <= MaxReported)
                {
                    notices.WriteLine(fault);
                }
            }
        }

        if (skipped > 0)
        {
            notices.WriteLine($"{table.Name}: rows used: {groups.Values.Sum(values => values.Count)}; skipped: {skipped}.");
        }

        return groups;
    }

    /// <summary>Returns why the current row cannot be used, or null if it can.</summary>
    private static string? ReadRow(TableReader table, int value, int group, out double number)
    {
        number = double.NaN;
        if (table.Damage is { } damage)
        {
            return $"{table.Place()}: {damage}";
        }

        if (table[group].IsEmpty)
        {
            return $"{table.Place(group)}: there is no group.";
        }

        return !Numbers.TryParse(table[value], out number) || double.IsNaN(number)
            ? $"{table.Place(value)}: {Vocabulary.Quote(table[value])} is not a number. Use a point for decimals."
            : null;
    }
}
