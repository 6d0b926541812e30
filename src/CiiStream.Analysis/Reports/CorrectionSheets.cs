using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Storage;
using static System.FormattableString;

namespace CiiStream.Analysis.Reports;

/// <summary>The corrections that the ship claims under G5, and their amounts.</summary>
internal static class CorrectionSheets
{
    public static Sheet Claims(YearRecord year)
    {
        var corrections = year.Ship.Corrections;
        var ship = year.Ship.Particulars;
        var rows = corrections.Claims.Where(claim => claim.Overlap(year.ReadingsFrom, year.End) > 0).OrderBy(claim => claim.From)
            .Select(claim => new FieldValue[] { claim.Reason.Name(), claim.From, claim.Until, Basis(claim, ship), claim.Note })
            .ToList();
        if (corrections.IsShuttle)
        {
            rows.Insert(0, ["shuttle", year.Total.Start, year.End, AllBut(corrections.ShuttleFactor(ship)), default]);
        }

        return new(
            "claims", "Corrections claimed",
            "As the fleet file has them today. A stated amount is spread over its period, and counts where this year has data.",
            [
                new("kind", "Kind"), new("from", "From", Column.Time), new("until", "Until", Column.Time),
                new("basis", "Claims"), new("note", "Note"),
            ],
            rows)
        {
            IfEmpty = "No fuel or distance is claimed.",
        };
    }

    public static Sheet Terms(YearRecord year) => new Sheet(
        "corrections", "Corrections made",
        "The terms of G5, in the order of the arithmetic. FCvoyage is safety and ice; TF is ship-to-ship and shuttle.",
        [
            new("term", "Term"), new("fuel_t", "Fuel, t", Column.Tonnes), new("co2_t", "CO₂, t", Column.Tonnes),
            new("share", "Share", Column.Share), new("deducted_co2_t", "CO₂ deducted, t", Column.Tonnes),
            new("excluded_nm", "Miles excluded", Column.Tenths),
        ],
        [
            .. from term in Enum.GetValues<CorrectionTerm>()
               let fields = YearReportColumns.Claimed(term)
               let share = term > CorrectionTerm.Tanker ? year["deducted_share"] : 1
               where HasAny(year)
               select new FieldValue[]
               {
                   term is CorrectionTerm.Tanker ? "TF" : $"FC{term.Name()}", year[fields.Fuel], year[fields.Co2], share,
                   year[fields.Co2] * share, term is CorrectionTerm.Voyage ? year["excluded_nm"] : null,
               },
        ]).WithTotal("fuel_t", "co2_t", "deducted_co2_t", "excluded_nm");

    private static bool HasAny(YearRecord year) =>
        year["excluded_nm"] > 0 || Enum.GetValues<CorrectionTerm>().Any(term => year[YearReportColumns.Claimed(term).Fuel] > 0);

    private static string Basis(Claim claim, Particulars ship) => claim switch
    {
        { FuelTonnes: { } tonnes, Grade: { } grade } => Invariant($"{tonnes:#,##0.###} t of {grade.Name}"),
        { Term: CorrectionTerm.Voyage } => "All fuel and miles",
        { Term: CorrectionTerm.Tanker } => AllBut(Corrections.ShipToShipFactor(ship)),
        _ => "The boiler's metered fuel",
    };

    private static string AllBut(double factor) => Invariant($"1 − {factor:0.######} of all fuel");
}
