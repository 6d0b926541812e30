using CiiStream.Analysis.Formats;
using CiiStream.Core.Evaluation;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.App.Output;

/// <summary>Prints the evaluation of voyages: figures for programs, and for people the answer in words.</summary>
internal static class EvaluationPrinter
{
    public static void Write(OutputFormat? format, TextWriter text, Comparison comparison)
    {
        if (format is OutputFormat.Csv or OutputFormat.Json)
        {
            RowWriter.WriteOne(format, text, Fields(comparison));
            return;
        }

        text.WriteLines([comparison.Verdict, .. comparison.Warnings, ""]);
        var rows = RowWriter.For(format, text);
        foreach (var each in comparison.Cases)
        {
            rows.Write(
            [
                new("case", each.Name), new("voyages_without", each.Without.Count), new("voyages_with", each.With.Count),
                new("mean_without", each.Without.Mean), new("mean_with", each.With.Mean),
                new("effect_pct", 100 * each.Effect.Size), new("p_value", each.Effect.PValue),
                new("told_from_chance", each.Effect.IsSignificant ? "yes" : "no"),
            ]);
        }

        rows.Complete();
        text.WriteLines(
        [
            "",
            Invariant($"Welch's test, which lets the groups scatter differently, gives p = {comparison.Welch.PValue:0.000}."),
            comparison.SkippedCases is []
                ? null
                : $"Left out, as too rare on one side: {string.Join("; ", comparison.SkippedCases)}.",
            .. comparison.Hull is { Voyages: > 0 } hull ? InWords(hull) : [],
        ]);
    }

    public static void WriteCases(OutputFormat? format, TextWriter text, IReadOnlyList<VoyageSample> voyages, HullFit hull)
    {
        var rows = RowWriter.For(format, text);
        foreach (var same in voyages.GroupBy(each => each.Case, (_, all) => all.ToList()))
        {
            var level = hull.Normalise(same, same);
            rows.Write(
            [
                new("case", same[0].Case), new("voyages", level.Count),
                new("displacement_t", Math.Exp(same.Average(each => Math.Log(each.DisplacementT)))),
                new("ter", level.Mean), new("deviation", level.Deviation), new("standard_error", level.StandardError),
                new("voyages_for_1_percent", level.VoyagesForOnePercent),
                .. rows is TableWriter ? [] : Fields(hull),
            ]);
        }

        rows.Complete();
        text.WriteLines(rows is TableWriter ? ["", .. InWords(hull)] : []);
    }

    private static Field[] Fields(Comparison comparison)
    {
        var overall = comparison.Overall;
        var cases = comparison.Cases;
        return
        [
            new("effect", overall.Size), new("effect_low", overall.Size - overall.Margin),
            new("effect_high", overall.Size + overall.Margin), new("standard_error", overall.StandardError),
            new("p_value", overall.PValue), new("p_value_welch", comparison.Welch.PValue),
            new("voyages_with", cases.Sum(each => each.With.Count)),
            new("voyages_without", cases.Sum(each => each.Without.Count)),
            new("more_voyages_needed", comparison.MoreVoyagesNeeded), new("verdict", comparison.Verdict),
            List("warnings", comparison.Warnings, each => each),
            .. comparison.Hull is not { } hull ? Array.Empty<Field>() :
            [
                List("cases", cases, each => each.Name), List("case_effects", cases, each => each.Effect.Size),
                List("case_p_values", cases, each => each.Effect.PValue), List("case_voyages", cases, each => each.Count),
                List("cases_left_out", comparison.SkippedCases, each => each),
                new("effect_in_significant_cases", comparison.EffectInSignificantCases), .. Fields(hull),
            ],
        ];
    }

    private static Field[] Fields(HullFit hull) =>
    [
        new("fit_basis", hull.Voyages == 0 ? null : hull.IsOnCalmSea ? "calm_sea" : "all_weather"),
        new("fit_voyages", hull.Voyages), new("displacement_exponent", hull.DisplacementExponent),
        new("fouling_per_day", hull.FoulingPerDay), List("docking_gains", hull.DockingGains, gain => gain),
    ];

    private static Field List<T>(string name, IEnumerable<T> items, Func<T, FieldValue> value) =>
        new(name, FieldValue.List([.. items.Select(value)]));

    private static string?[] InWords(HullFit hull) => hull.Voyages == 0 ? ["Too few voyages to fit displacement and fouling."] :
    [
        hull.IsOnCalmSea
            ? $"Taken out, as fitted on the calm hours of {hull.Voyages} voyages:"
            : $"Taken out, as fitted on {hull.Voyages} voyages in all weathers, since too few had calm hours:",
        hull.DisplacementExponent is { } beta ? Invariant($"  displacement: EENI goes with its power {-beta:0.000}") : null,
        hull.FoulingPerDay is { } rate ? Invariant($"  fouling: {365 * rate:+0.0 %;-0.0 %;0.0 %} a year") : null,
        .. hull.Dockings.Zip(hull.DockingGains, (date, gain) => Invariant($"  the docking of {date:yyyy-MM-dd}: ")
            + (gain is null ? "nothing, for want of like voyages on both sides" : Invariant($"a gain of {gain:0.0 %}"))),
    ];
}
