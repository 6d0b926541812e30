using CiiStream.Core.Imo;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Fleets;

/// <summary>A ship's <c>factors</c> and each <c>[[ship.correction]]</c>.</summary>
internal static class CorrectionSection
{
    private const int MaxClaims = 2_000;

    public static Corrections Read(
        Section ship, Particulars? particulars, bool metersBoiler, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        var factors = ship.Table("factors");
        var sections = ship.List<Section>("correction", "written as [[ship.correction]]");
        if (sections.Count > MaxClaims)
        {
            ship.Refuse("correction", $"a ship can have {MaxClaims} corrections. Join some, or take out those of past years.");
            return new();
        }

        var claims = sections.Select(section => (Section: section, Claim: ReadClaim(section, metersBoiler, grades)))
            .Where(each => each.Claim is not null).ToList();
        var corrections = new Corrections
        {
            IceClass = factors?.Choice<IceClass>("ice_class"),
            IsShuttle = factors?.Flag("shuttle") ?? false,
            Fi = factors?.Number("fi", 1, 2) ?? 1,
            Fm = factors?.Number("fm", 1, 1.05) ?? 1,
            Fc = factors?.Number("fc", 1, 2) ?? 1,
            FiVse = factors?.Number("fi_vse", 1, 2) ?? 1,
            Claims = [.. claims.Select(each => each.Claim!)],
        };
        factors?.RefuseUnknownKeys();
        if (particulars is not null)
        {
            corrections.SettingErrors(particulars).ToList().ForEach(each => factors!.Refuse(each.Key, each.Objection));
            foreach (var (section, claim) in claims)
            {
                if (corrections.ClaimError(particulars, claim!) is { } objection)
                {
                    section.Refuse(objection);
                }
            }
        }

        return corrections;
    }

    private static Claim? ReadClaim(Section section, bool metersBoiler, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        section.Require("kind", $"Choose from: {string.Join(", ", Vocabulary.Names<CorrectionReason>())}.");
        section.Require("from", "Give the date or time at which it starts.");
        section.Require("until", "Give the date or time at which it ends, which is not included.");
        var note = section.Text("note");
        var given = (section.Choice<CorrectionReason>("kind"), section.Time("from"), section.Time("until"));
        if (given is not ({ } ground, { } from, { } until))
        {
            return null;
        }

        var claim = new Claim(ground, from, until) { Note = note };
        if (claim.Term > CorrectionTerm.Tanker
            && !(claim.Term is CorrectionTerm.Boiler && metersBoiler && section["fuel_t"] is null))
        {
            section.Require("grade", "Name the grade that was burned for it.");
            var grade = section.Word("grade", grades.Keys);
            claim = claim with { FuelTonnes = Tonnes(section, claim) ?? 0, Grade = grade is null ? null : grades[grade] };
        }

        section.RefuseUnknownKeys();
        if (until <= from)
        {
            section.Refuse("until", "until must be later than from. A date means its start.");
        }

        return claim;
    }

    private static double? Tonnes(Section section, Claim claim)
    {
        if (claim.Term is not CorrectionTerm.Electrical || section["fuel_t"] is not null)
        {
            section.Require("fuel_t", "Give the tonnes that were burned for it.");
            return section.Number("fuel_t", 0, 500_000);
        }

        var isCounted = claim.Reason is CorrectionReason.Reefers && section["reefer_days"] is not null;
        if (!isCounted)
        {
            section.Require(
                "kwh", claim.Reason is CorrectionReason.Reefers ? "Give it, or reefer_days, or fuel_t." : "Give it, or fuel_t.");
        }

        if (section["sfoc_g_kwh"] is null)
        {
            section.Require("engine", "Give two_stroke or four_stroke, or the sfoc_g_kwh of the technical file.");
        }

        var kwh = isCounted ? section.Number("reefer_days", 0, 1e7) * 24 * Claim.ReeferKw : section.Number("kwh", 0, 1e10);
        var grams = section.Number("sfoc_g_kwh", 100, 400)
            ?? (section.Word("engine", ["two_stroke", "four_stroke"]) is "two_stroke"
            ? Claim.TwoStrokeGramsPerKwh
            : Claim.FourStrokeGramsPerKwh);
        return kwh * grams / 1e6;
    }
}
