using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Storage;

/// <summary>
/// The columns that a year's row keeps for its report: the sums behind the CII, and the settings used to rate them. A year whose
/// readings have expired therefore stays consistent after the fleet file has changed.
/// </summary>
internal static class YearReportColumns
{
    public const string OpeningUntil = "opening_until_ms";

    public static string Burned(string grade, Consumer consumer) => $"burned.{consumer.Name()}.{grade}";

    public static string AtRest(string grade, Consumer consumer) => $"at_rest.{consumer.Name()}.{grade}";

    public static string Opening(string grade) => $"opening.{grade}";

    /// <summary>A biofuel's Cf can change within a year.</summary>
    public static (string First, string Last) Cf(string grade) => ($"first_cf.{grade}", $"last_cf.{grade}");

    public static (string Fuel, string Co2) Claimed(CorrectionTerm term) =>
        ($"claimed_t.{term.Name()}", $"claimed_co2_t.{term.Name()}");

    /// <summary>The grades that have a Cf in the row.</summary>
    public static IEnumerable<string> Grades(Row year) =>
        from field in year.Fields
        where !field.Value.IsMissing && field.Name.StartsWith(Cf("").First, StringComparison.Ordinal)
        select field.Name[Cf("").First.Length..];

    public static IEnumerable<WindowFields.Column> Columns(IEnumerable<Ship> ships)
    {
        var uses = ships.SelectMany(ship => ship.FuelUses).Select(use => (Grade: use.Grade.Name, use.Consumer)).ToHashSet();
        return
        [
            new("rules_year", w => w.Ship.RulesYear ?? w.Start.Year),
            new("capacity", w => w.Ship.Particulars.Capacity),
            new("reference_a", w => w.Ship.Particulars.ReferenceLine().A),
            new("reference_capacity", w => w.Ship.Particulars.ReferenceLine().Capacity),
            new("reference_c", w => w.Ship.Particulars.ReferenceLine().C),
            new("fi", w => w.Ship.Corrections.Fi),
            new("fm", w => w.Ship.Corrections.Fm),
            new("fc", w => w.Ship.Corrections.Fc),
            new("fi_vse", w => w.Ship.Corrections.FiVse),
            new("deducted_share", w => w.DeductedShare),
            new("counted_co2_t", w => w.CountedCo2Tonnes),
            new("excluded_nm", w => w.DistanceNm - w.CountedNm),
            new("estimated_hours", w => EstimatedHours(w.Totals)),
            new(OpeningUntil, w => (OpeningOf(w)?.Until - DateTime.UnixEpoch)?.TotalMilliseconds),
            .. Enum.GetValues<CorrectionTerm>().SelectMany(OfTerm),
            .. uses.SelectMany(use => OfUse(use.Grade, use.Consumer)),
            .. uses.Select(use => use.Grade).Distinct().SelectMany(OfGrade),
        ];
    }

    private static double EstimatedHours(Totals totals) => totals.EstimatedSeconds / 3600;

    private static OpeningBalance? OpeningOf(Window year) =>
        year.Ship.OpeningBalance is { } opening && opening.Until > year.Start && opening.Until < year.End ? opening : null;

    private static WindowFields.Column[] OfTerm(CorrectionTerm term) =>
        [new(Claimed(term).Fuel, w => w.Totals.Claimed(term).Fuel), new(Claimed(term).Co2, w => w.Totals.Claimed(term).Co2)];

    private static WindowFields.Column[] OfUse(string grade, Consumer consumer)
    {
        return
        [
            new(Burned(grade, consumer), w => w.FuelTonnesOf(Matches)),
            new(AtRest(grade, consumer),
                w => w.Ship.FuelUses.Select((use, i) => Matches(use) ? w.Totals.FuelAtRest(i) : 0).Sum()),
        ];

        bool Matches(FuelUse use) => use.Grade.Name == grade && use.Consumer == consumer;
    }

    private static WindowFields.Column[] OfGrade(string grade)
    {
        return
        [
            new(Cf(grade).First, w => CfAt(w.Ship, w.Start)),
            new(Cf(grade).Last, w => CfAt(w.Ship, w.End.AddTicks(-1))),
            new(Opening(grade), w => OpeningOf(w)?.Fuel.FirstOrDefault(fuel => fuel.Grade.Name == grade)?.Tonnes),
        ];

        double? CfAt(Ship ship, DateTime time) =>
            ship.FuelUses.FirstOrDefault(use => use.Grade.Name == grade) is { } use ? ship.CfOf(use.Grade, time) : null;
    }
}
