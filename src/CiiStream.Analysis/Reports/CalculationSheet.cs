using CiiStream.Analysis.Formats;
using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using static System.FormattableString;

namespace CiiStream.Analysis.Reports;

/// <summary>The steps from tonnes to rating, for checking by hand. Results are the pipeline's own where it has them.</summary>
internal sealed class CalculationSheet(YearRecord year)
{
    private const double MinTonnes = 0.001;

    private static readonly string[] Factors = ["fi", "fm", "fc", "fi_vse"];

    private readonly List<FieldValue[]> _steps = [];
    private readonly string _unit = year.Ship.CiiUnit();

    public static Sheet Of(YearRecord year) => new(
        "arithmetic", "From totals to rating", "Figures are rounded for display only, so a last digit may differ.",
        [new("step", "Step"), new("working", "Working"), new("result", "Result", Column.Precise), new("unit", "Unit")],
        new CalculationSheet(year).Steps());

    private static string Figure(double? value) => value is null ? TextFormat.MissingValue : Invariant($"{value:#,##0.######}");

    private static string Amount(double? value) => Invariant($"{value:#,##0.###}");

    private List<FieldValue[]> Steps()
    {
        if (year["co2_t"] is { } co2)
        {
            Emissions(co2);
            Attained(co2);
        }

        Limits();
        return _steps;
    }

    private void Emissions(double co2)
    {
        var parts = year.Grades.SelectMany(PartsOf).Where(part => part.Tonnes > 0).ToList();
        parts.ForEach(part => Add($"CO₂ of {part.Name}", $"{Amount(part.Tonnes)} t × Cf {Figure(part.Cf)}", part.Co2, "t"));
        var terms = parts.ConvertAll(part => part.Co2);
        var rest = co2 - terms.Sum();
        if (Math.Abs(rest) > MinTonnes)
        {
            Add("CO₂ under earlier settings", "Booked before the fleet file's fuels were changed", rest, "t");
            terms.Add(rest);
        }

        Add("CO₂", string.Join(" + ", terms.Select(term => Amount(term))), co2, "t");
    }

    private FuelPart[] PartsOf(string grade)
    {
        var field = WindowFields.FuelOf(grade);
        var change = FuelGrade.CircularApplies;
        var today = year.Ship.FuelUses.FirstOrDefault(use => use.Grade.Name == grade)?.Grade.Cf ?? 0;
        var first = year[YearReportColumns.Cf(grade).First] ?? today;
        var last = year[YearReportColumns.Cf(grade).Last] ?? today;
        var tonnes = year[field] ?? 0;
        if (first == last || year.ReadingsFrom > change)
        {
            return [new(grade, tonnes, last)];
        }

        var later = year.Days.Where(day => day.Start >= change).Sum(day => day.Number(field) ?? 0);
        return
        [
            new($"{grade} before {TextFormat.Date(change)}", tonnes - later, first),
            new($"{grade} from {TextFormat.Date(change)}", later, last),
        ];
    }

    private void Attained(double co2)
    {
        var miles = year["distance_nm"];
        var excluded = year["excluded_nm"] ?? 0;
        var counted = year["counted_co2_t"] ?? co2;
        var factors = Array.ConvertAll(Factors, name => year[name] ?? 1);
        var capacity = year.Capacity * factors.Aggregate((a, b) => a * b);
        if (counted == co2 && excluded == 0 && capacity == year.Capacity)
        {
            Cii("Attained CII", co2, capacity, miles, year["cii"]);
            return;
        }

        Cii("CII before corrections", co2, year.Capacity, miles, year["uncorrected_cii"]);
        var deductions =
            $"{Claimed(CorrectionTerm.Voyage)} − {Claimed(CorrectionTerm.Tanker)} − {Figure(year["deducted_share"])} × "
            + $"({Claimed(CorrectionTerm.Electrical)} + {Claimed(CorrectionTerm.Boiler)} + {Claimed(CorrectionTerm.Others)})";
        Add("CO₂ less corrections", $"{Amount(co2)} − {deductions}{(counted > 0 ? "" : ", and at least 0")}", counted, "t");
        Add("Distance less exclusions", $"{Amount(miles)} − {Amount(excluded)}", miles - excluded, "nm");
        var product = string.Concat(Factors.Zip(factors, (name, factor) => $" × {name} {Figure(factor)}"));
        Add("Corrected capacity", Figure(year.Capacity) + product, capacity, year.Ship.Particulars.IsRatedOnGt ? "GT" : "dwt");
        Cii("Attained CII", counted, capacity, miles - excluded, year["cii"]);

        string Claimed(CorrectionTerm term) => Amount(year[YearReportColumns.Claimed(term).Co2] ?? 0);
    }

    private void Cii(string step, double co2, double capacity, double? miles, double? cii) =>
        Add(step, $"{Amount(co2)} t × 1,000,000 ÷ ({Amount(capacity)} × {Amount(miles)} nm)", cii, _unit);

    private void Limits()
    {
        if (year["required_cii"] is not { } required || year.Total.Boundaries() is not { } boundaries)
        {
            Add("Rating", Invariant($"The IMO has set no limit for {year.RulesYear}"), default, null);
            return;
        }

        var today = year.Ship.Particulars.ReferenceLine();
        var a = year["reference_a"] ?? today.A;
        var c = year["reference_c"] ?? today.C;
        var capacity = year["reference_capacity"] ?? today.Capacity;
        var reference = a * Math.Pow(capacity, -c);
        Add("Reference CII", $"{Figure(a)} × {Figure(capacity)} ^ −{Figure(c)}", reference, _unit);
        var reduction = Math.Abs(1 - (required / reference)) * 100;
        Add("Required CII", $"{Figure(reference)} × (1 − {Amount(reduction)} %)", required, _unit);
        foreach (var (i, end) in boundaries.ToArray().Index())
        {
            Add($"End of {(Rating)i}", $"{Figure(required)} × {Amount(end / required)}", end, _unit);
        }

        var rating = year.Total.Rating();
        var above = rating > Rating.A ? $"{Figure(boundaries.EndOf(rating.Value - 1))} < " : "";
        var below = rating < Rating.E ? $" ≤ {Figure(boundaries.EndOf(rating.Value))}" : "";
        Add("Rating", rating is null ? "There is no CII to rate" : above + Figure(year["cii"]) + below, rating?.ToString(), null);
    }

    private void Add(string step, string working, FieldValue result, string? unit) => _steps.Add([step, working, result, unit]);

    private sealed record FuelPart(string Name, double Tonnes, double Cf)
    {
        public double Co2 => Tonnes * Cf;
    }
}
