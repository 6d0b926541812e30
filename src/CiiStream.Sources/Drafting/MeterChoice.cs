using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Drafting;

/// <summary>Chooses meters that count all of a log's fuel, and none of it twice.</summary>
internal static class MeterChoice
{
    public const string SupplyOrReturn = "supply or return: only their difference is burned";

    private const double Tolerance = 0.02;

    /// <summary>The meters to count, in the log's order. The others are recorded as left out, with the reason.</summary>
    /// <remarks>Where neither names nor values settle whether a column counts, the user is asked.</remarks>
    public static List<FuelColumn> Choose(List<FuelColumn> candidates, FleetFileBuilder builder)
    {
        var all = candidates.ConvertAll(meter => meter with { IsUnknownConsumer = IsUnknownConsumer(meter, candidates) });
        var meters = WithoutSupplyAndReturn(all, builder);
        var doubtful = meters.FindAll(meter => meter.IsUnknownConsumer);
        foreach (var meter in meters.OrderByDescending(meter => meter.Sum).ToList())
        {
            if (RepeatedFuel.Find(meter, meters) is var (why, isProven))
            {
                builder.LeftOut[meter.Column] = why;
                meters.Remove(meter);
                doubtful.Remove(meter);
                doubtful.AddRange(isProven ? [] : [meter]);
            }
        }

        var chosen = WithoutOverlap(meters);
        foreach (var meter in meters.Except(chosen))
        {
            var overlapping = chosen.FindAll(meter.MayOverlap);
            builder.LeftOut[meter.Column] = overlapping is [var first, .. var more]
                ? $"may be the same fuel as {Vocabulary.Quote(first.Column.Header)}{(more.Count > 0 ? " and others" : "")}"
                : "may be fuel that is counted already";
            var isSettled = meter.IsTotal || meter.Sum == 0 || RepeatedFuel.AddUp(overlapping, meter)
                || overlapping.Exists(other => other.IsTotal || other.Kind != meter.Kind);
            doubtful.AddRange(isSettled ? [] : [meter]);
        }

        return all.FindAll(meter =>
            doubtful.Contains(meter) ? Confirm(meter, chosen.Contains(meter), builder) : chosen.Contains(meter));
    }

    /// <summary>Asks whether the column counts. <paramref name="counts"/> is the guess.</summary>
    public static bool Confirm(FuelColumn meter, bool counts, FleetFileBuilder builder)
    {
        var doubt = builder.LeftOut.GetValueOrDefault(meter.Column, "taken as a consumer of its own");
        var question = Question.WhetherFuel(meter.Column.Header, doubt) with { Guess = counts ? Question.Yes : Question.No };
        if (builder.AnswerOrGuess(question) is Question.Yes)
        {
            return true;
        }

        builder.LeftOut.TryAdd(meter.Column, FuelLines.LeftOutOnRequest);
        return false;
    }

    /// <summary>The meters that count the most fuel with no overlap.</summary>
    public static List<FuelColumn> WithoutOverlap(List<FuelColumn> meters)
    {
        // Rates and counters cannot be compared by their sums, so the kind that meters more of the ship goes first.
        return Disjoint(meters.GroupBy(meter => meter.Kind, (_, sameKind) => MostCompleteSet([.. sameKind]))
            .OrderByDescending(set => meters.Count(meter => set.Exists(meter.MayOverlap)))
            .ThenByDescending(set => set.Exists(meter => meter.Consumer is Consumer.Unspecified) && !IsWholeShip(meters))
            .ThenByDescending(set => set.Count)
            .ThenBy(ReliabilityRank)
            .SelectMany(set => set));
    }

    /// <summary>Each meter that overlaps none that was taken before it.</summary>
    public static List<FuelColumn> Disjoint(IEnumerable<FuelColumn> meters)
    {
        List<FuelColumn> taken = [];
        foreach (var meter in meters.Where(meter => !taken.Exists(meter.MayOverlap)))
        {
            taken.Add(meter);
        }

        return taken;
    }

    // Unknown words name a consumer if the column is too small to be the ship's total, or if nothing else meters the main engine.
    private static bool IsUnknownConsumer(FuelColumn meter, List<FuelColumn> all)
    {
        var others = all.FindAll(other => other != meter && other.Kind == meter.Kind
            && (other.UnitSize == meter.UnitSize || (other.Unit is not null && meter.Unit is not null)));
        return meter is { UnknownWords.Length: > 0, IsTotal: false } && others.Exists(meter.MayOverlap)
            && (others.Exists(other => meter.Sum < 0.7 * other.Sum)
                || others.TrueForAll(other => other.Consumer is not (Consumer.Main or Consumer.Unspecified)));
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
        loops.ForEach(meter => builder.LeftOut[meter.Column] = SupplyOrReturn);
        return [.. meters.Except(loops)];
    }

    /// <summary>Of the sets that count the most fuel, the one with the most detail on grades, and then on consumers.</summary>
    private static List<FuelColumn> MostCompleteSet(List<FuelColumn> sameKind)
    {
        var finest = sameKind.OrderBy(meter => meter.FuelName is null).ThenBy(meter => meter.Consumer is Consumer.Unspecified)
            .ThenByDescending(meter => meter.Parts.Length).ToList();
        var totals = sameKind.ToDictionary(meter => meter, meter => meter.Sum);
        var sets = finest.ConvertAll(first => Disjoint([first, .. finest]));
        var maxFuel = sets.Max(set => set.Sum(meter => totals[meter]));
        return sets.Where(set => set.Sum(meter => totals[meter]) >= (1 - Tolerance) * maxFuel)
            .OrderBy(set => set.Exists(meter => meter.FuelName is null)).ThenByDescending(set => set.Count).First();
    }
}
