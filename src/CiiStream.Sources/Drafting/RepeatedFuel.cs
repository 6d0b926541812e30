using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Drafting;

/// <summary>Finds columns whose fuel other columns hold already.</summary>
internal static class RepeatedFuel
{
    /// <summary>Why the meter repeats the others, and whether its values prove it; null if nothing says that it does.</summary>
    public static (string Why, bool IsProven)? Find(FuelColumn meter, List<FuelColumn> all)
    {
        var others = all.FindAll(other => other != meter);
        if (PartsOf(meter, others) is { } parts)
        {
            return ($"the sum of {string.Join(", ", parts.Select(part => Vocabulary.Quote(part.Column.Header)))}", true);
        }

        if (IsBoilOff(meter) && others.Find(IsGasBurned) is { } gas)
        {
            return ($"boil-off, which is the same gas again as {Vocabulary.Quote(gas.Column.Header)} and its like", false);
        }

        var isPortion = meter.Column.Name.Has("heating|tankcleaning|of which|thereof");
        return isPortion && others.Find(other => Contains(other, meter)) is { } whole
            ? ($"usually a portion of {Vocabulary.Quote(whole.Column.Header)}", false)
            : null;
    }

    /// <summary>Whether the parts add up to the total in nearly every row, but for rounding.</summary>
    public static bool AddUp(IReadOnlyList<FuelColumn> parts, FuelColumn total)
    {
        if (parts.Count == 0 || parts.Any(part => (part.Kind is MeterKind.Rate) != (total.Kind is MeterKind.Rate)))
        {
            return false;
        }

        var sums = parts.Select(part => part.Increments.Select(value => value > 0 ? value * part.UnitSize : 0).ToArray())
            .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);
        return Agree(total.Increments) || (total is { IsTotal: true, Kind: MeterKind.Amount } && Agree(total.Column.Steps));

        bool Agree(IEnumerable<double> totals)
        {
            var rows = totals.Zip(sums, (value, sum) => (Total: value * total.UnitSize, Sum: sum))
                .Where(row => row.Total > 0).ToList();
            return rows.Count > 0 && rows.Count(row => Math.Abs(row.Total - row.Sum) <= 0.01 * row.Total) >= 0.8 * rows.Count;
        }
    }

    // Compares the values, since a column named "Total FO" often includes the gas oil.
    private static List<FuelColumn>? PartsOf(FuelColumn total, List<FuelColumn> others)
    {
        var isAnyFuel = total.FuelName is null or FuelWords.FuelOil;
        if (!total.IsTotal && !(isAnyFuel && total.Consumer is Consumer.Unspecified))
        {
            return null;
        }

        // A total that names its grade is kept if its parts do not name theirs.
        var possible = others.Where(other => total.Consumers.Length == 0 || other.Consumers.Intersect(total.Consumers).Any())
            .Where(other => other.Kind == total.Kind || other.Kind is MeterKind.Amount)
            .Where(other => isAnyFuel || other.FuelName is not null)
            .OrderBy(other => other.IsTotal).ThenBy(other => other.Consumers.Length == 0).ToList();
        Func<FuelColumn, bool>[] filters = [_ => true, total.MayShareFuel, other => other.Grade is null or "hfo" or "lfo"];
        return filters.Select(filter => MeterChoice.Disjoint(possible.Where(filter)))
            .FirstOrDefault(parts => parts.Count > 1 && AddUp(parts, total));
    }

    private static bool IsBoilOff(FuelColumn meter) => meter.Column.Name.Has("bog") && meter.Consumers.Length == 0;

    private static bool IsGasBurned(FuelColumn meter) =>
        meter.Grade is "lng" && !IsBoilOff(meter) && meter.Consumer is not Consumer.Other;

    private static bool Contains(FuelColumn whole, FuelColumn portion) =>
        (whole.Consumer is Consumer.Boiler || portion.Column.Name.Has("of which|thereof")) && whole.MayShareFuel(portion)
        && whole.Sum > 0 && !whole.Increments.Zip(portion.Increments).Any(row => row.Second > row.First);
}
