using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Reviews;
using CiiStream.Core.Text;
using CiiStream.Sources.Bunkering;
using CiiStream.Storage;
using static System.FormattableString;

namespace CiiStream.Analysis.Reports;

/// <summary>Puts a year's report together.</summary>
internal static class YearReport
{
    private const double FullCoverage = 0.9995;

    private static readonly string[] Figures =
    [
        "fuel_t", "co2_t", "distance_nm", "hours_under_way", "coverage", "cii", "uncorrected_cii", "required_cii", "rating",
        "fuel_basis", "estimated_hours", "repaired_hours", "unpaired_fuel_t", "unpaired_distance_nm", "days_to_review",
    ];

    public static Report Of(YearRecord year, IEnumerable<BunkerEntry> bunkers)
    {
        var ship = year.Ship;
        var plan = new ActionPlan(year);
        var balance = new BunkerBalance(year, bunkers.Where(entry => entry.Ship == ship.Id));
        Field[] summary =
        [
            new("ship", ship.Id), new("name", ship.Name), new("type", ship.Particulars.Type.Name()),
            new("capacity", year.Capacity), new("year", year.Number), new("rules_year", year.RulesYear),
            new("status", year.IsFinished ? "finished" : "unfinished"), new("data_until", year.Total.Until()),
            .. Figures.Select(name => new Field(name, year.Total[name])),
            new("cii_unit", ship.CiiUnit()), new("action_plan", plan.Verdict.Name()),
        ];
        Sheet[] sheets =
        [
            CalculationSheet.Of(year), plan.Sheet, FuelSheets.ByUse(year), FuelSheets.Months(year), CorrectionSheets.Claims(year),
            CorrectionSheets.Terms(year), balance.ByGrade(), balance.BetweenSoundings(), balance.Deliveries(),
            QualitySheets.Overall(year), QualitySheets.Gaps(year), ReviewSheets.Entries(year), ReviewSheets.Decisions(year),
            Rules(year),
        ];
        var subtitle = Invariant($"{ship.TypeAndSize()} · id {ship.Id} · under the rules of {year.RulesYear} · times are UTC");
        return new(Invariant($"{ship.Title()}: carbon intensity in {year.Number}"), subtitle, summary, Notes(year), sheets);
    }

    private static string[] Notes(YearRecord year) => [.. new[]
    {
        "This report is worked out from the ship's own data. It is no verified statement, and no Statement of Compliance.",
        year.Total.DaysToReview() is > 0 and var days
            ? $"The year has {ReviewText.DaysToReview(days)}, so its rating may be wrong. They are listed in this report."
            : null,
        year.IsSimulated ? "This ship does not exist: its data is simulated." : null,
        year.IsFinished ? null
            : $"The year is unfinished: its data ends on {TextFormat.DateAndTime(year.Total.Until())}. "
                + "All figures are for the year so far.",
        year.RulesYear == year.Number ? null
            : Invariant($"The data of {year.Number} is rated as if the rules of {year.RulesYear} had applied."),
        year["coverage"] < FullCoverage
            ? Invariant($"Data covers {year["coverage"]:0.0%} of the time. The fuel and miles of the rest are in no total.")
            : null,
        year.Total.IsEstimated() ? "Fuel is estimated by a model and not metered, and so are the CO₂ and the CII." : null,
        year.HasOpening
            ? $"The totals before {TextFormat.Date(year.ReadingsFrom)} are an opening balance from the fleet file."
            : null,
        year.HasExpiredReadings ? "Readings of this year have expired. Their figures stand as they were last computed." : null,
        year.Ship.Particulars.Exemption,
    }.OfType<string>()];

    private static Sheet Rules(YearRecord year) => new(
        "rules", "Rules used",
        "They are taken from published accounts of the resolutions. The manual lists the points that are unconfirmed.",
        [new("subject", "Subject"), new("source", "Source")],
        [
            ["Rating and corrective action", "MARPOL Annex VI, regulation 28"],
            ["Attained CII and capacity", "G1, MEPC.352(78)"],
            ["Reference line", "G2, MEPC.353(78)"],
            ["Reduction factor", Invariant($"G3, MEPC.338(76) and MEPC.400(83), for {year.RulesYear}")],
            ["Rating boundaries", "G4, MEPC.354(78). The unrounded CII is rated; one on a boundary earns the better rating."],
            ["Corrections", "G5, MEPC.355(78)"],
            ["Cf", "MEPC.364(79); MEPC.1/Circ.905 for biofuels and blends; the fleet file for any other grade"],
        ]);
}
