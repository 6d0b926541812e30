using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>Chooses meters that count all of a log's fuel, and none of it twice.</summary>
internal static class MeterChoice
{
    private const double Tolerance = 0.02;

    /// <summary>The chosen meters, in the log's order. The others are recorded as left out, with the reason.</summary>
    public static List<FuelColumn> Choose(List<FuelColumn> all, FleetFileBuilder builder)
    {
        var meters = WithoutSupplyAndReturn(all, builder);
        if (meters.Find(meter => IsSumOfOthers(meter, meters)) is { } total)
        {
            builder.LeftOut[total.Column] = "the sum of the other meters";
            meters.Remove(total);
        }

        // Rates and counters cannot be compared by their sums, so the kind that meters more of the ship goes first.
        var chosen = Disjoint(meters.GroupBy(meter => meter.Kind, (_, sameKind) => MostCompleteSet([.. sameKind]))
            .OrderByDescending(set => meters.Count(meter => set.Exists(meter.MayOverlap)))
            .ThenByDescending(set => set.Exists(meter => meter.Consumer is Consumer.Unspecified) && !IsWholeShip(meters))
            .ThenByDescending(set => set.Count)
            .ThenBy(ReliabilityRank)
            .SelectMany(set => set));
        foreach (var meter in meters.Except(chosen))
        {
            var overlapping = chosen.Where(meter.MayOverlap).Select(other => Vocabulary.Quote(other.Column.Header)).ToList();
            builder.LeftOut[meter.Column] = overlapping is [var first, .. var more]
                ? $"may be the same fuel as {first}{(more.Count > 0 ? " and others" : "")}"
                : "may be fuel that is counted already";
        }

        return meters.FindAll(chosen.Contains);
    }

    private static bool IsWholeShip(List<FuelColumn> meters) =>
        new[] { Consumer.Main, Consumer.Auxiliary, Consumer.Boiler }.All(each => meters.Exists(meter => meter.Consumer == each));

    private static int ReliabilityRank(List<FuelColumn> set) => set[0].Kind switch
    {
        MeterKind.Amount => 0,
        MeterKind.Counter => set.Exists(meter => meter.Column.HasLargeDrop) ? 3 : 1,
        _ => 2,
    };

    // What is burned is supply less return, and a layout can only add.
    private static List<FuelColumn> WithoutSupplyAndReturn(List<FuelColumn> meters, FleetFileBuilder builder)
    {
        var returns = meters.FindAll(meter => meter.Column.Name.Has("return|ret|outlet|out"));
        var loops = meters.FindAll(meter =>
            returns.Contains(meter) || (meter.Column.Name.Has("supply|inlet|in") && returns.Exists(meter.MayOverlap)));
        loops.ForEach(meter => builder.LeftOut[meter.Column] = "supply or return: only their difference is burned");
        if (loops.Exists(loop => !meters.Except(loops).Any(loop.MayOverlap)))
        {
            builder.Warnings.Add("Fuel that is metered as supply and return is not counted. Add a column of their difference.");
        }

        return [.. meters.Except(loops)];
    }

    // Compares the values, since a column named "Total FO" often includes the gas oil.
    private static bool IsSumOfOthers(FuelColumn total, List<FuelColumn> meters)
    {
        var parts = Disjoint(meters.Where(meter => meter != total && meter.Kind == total.Kind));
        return parts.Count > 1 && total is { Consumer: Consumer.Unspecified, FuelName: FuelColumn.FuelOil }
            && Math.Abs(parts.Sum(TotalFuel) - TotalFuel(total)) <= Tolerance / 4 * TotalFuel(total);
    }

    /// <summary>Of the sets that count the most fuel, the one with the most detail on grades, and then on consumers.</summary>
    private static List<FuelColumn> MostCompleteSet(List<FuelColumn> sameKind)
    {
        var finest = sameKind.OrderBy(meter => meter.FuelName is null).ThenBy(meter => meter.Consumer is Consumer.Unspecified)
            .ThenByDescending(meter => meter.Parts.Length).ToList();
        var totals = sameKind.ToDictionary(meter => meter, TotalFuel);
        var sets = finest.ConvertAll(first => Disjoint([first, .. finest]));
        var maxFuel = sets.Max(set => set.Sum(meter => totals[meter]));
        return sets.Where(set => set.Sum(meter => totals[meter]) >= (1 - Tolerance) * maxFuel)
            .OrderBy(set => set.Exists(meter => meter.FuelName is null)).ThenByDescending(set => set.Count).First();
    }

    private static List<FuelColumn> Disjoint(IEnumerable<FuelColumn> meters)
    {
        List<FuelColumn> taken = [];
        foreach (var meter in meters.Where(meter => !taken.Exists(meter.MayOverlap)))
        {
            taken.Add(meter);
        }

        return taken;
    }

    private static double TotalFuel(FuelColumn meter)
    {
        var units = meter.Unit?.Contains('/') is true ? Units.FuelRates : Units.FuelAmounts;
        return meter.Increments.Where(gain => gain > 0).Sum() * (meter.Unit is { } unit ? units[unit].Size : 1);
    }
}
