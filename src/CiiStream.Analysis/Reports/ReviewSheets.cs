using CiiStream.Analysis.Reviews;
using CiiStream.Core.Text;

namespace CiiStream.Analysis.Reports;

/// <summary>The sheets on doubtful days: those that wait for a person, and what persons have decided.</summary>
internal static class ReviewSheets
{
    public static Sheet Entries(YearRecord year) => new(
        "review_list", "Days to review", "Reports and days whose figures are doubtful or missing, the largest error first.",
        [
            new("entry", "Report or day"), new("reason_text", "Reason"), new("effect_text", "Effect"),
            new("error_cii", "Error of the CII as reported", Column.Cii),
        ],
        [
            .. ReviewList.Of(year.Ship, [year.Total], year.AllDays)
                .Select(entry => new FieldValue[] { entry.Id, entry.ReasonText(), entry.EffectText(), entry.ErrorCii }),
        ]);

    public static Sheet Decisions(YearRecord year) => new(
        "decisions", "Decisions", "Reports and days that a person has confirmed, corrected, or let count against a check.",
        [
            new("time", "Report or day", Column.Time), new("action", "Decision"), new("fuel_t", "Corrected to, t", Column.Tonnes),
            new("distance_nm", "Corrected to, nm", Column.Tenths),
        ],
        [
            .. from decision in year.Ship.Decisions.Concat(year.RecordedDecisions)
               where decision.Time >= year.ReadingsFrom && decision.Time < year.End
               orderby decision.Time
               select new FieldValue[] { decision.Time, decision.Action.Name(), decision.FuelTonnes, decision.DistanceNm },
        ]);
}
