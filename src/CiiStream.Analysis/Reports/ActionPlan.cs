using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Storage;

namespace CiiStream.Analysis.Reports;

internal enum PlanVerdict
{
    NotApplicable,
    NotDue,
    Unknown,
    DueIfUnchanged,
    Due,
}

/// <summary>Regulation 28 calls for a corrective action plan after one E, or a D in three years running.</summary>
internal sealed class ActionPlan
{
    private readonly YearRecord _year;
    private readonly YearRating[] _lastThreeYears;

    public ActionPlan(YearRecord year)
    {
        _year = year;
        _lastThreeYears = [.. Enumerable.Range(year.Number - 2, 3).Select(RatingIn)];
    }

    public PlanVerdict Verdict => Decide().Verdict;

    public Sheet Sheet => new(
        "ratings", "Corrective action plan", Decide().Reason,
        [new("year", "Year", "0"), new("rating", "Rating"), new("source", "From")],
        [.. _lastThreeYears.Select(each => new FieldValue[] { each.Year, each.Rating?.ToString(), each.Source })]);

    private bool IsWhatIf => _year.RulesYear != _year.Number;

    private bool RuleApplies(int year) => (IsWhatIf ? _year.RulesYear : year) >= Requirement.FirstRatedYear;

    private YearRating RatingIn(int year)
    {
        if (!RuleApplies(year))
        {
            return new(year, null, "Before the rule applied");
        }

        if (_year.Ship.Goals.PastRatings.TryGetValue(year, out var stated))
        {
            return new(year, stated, "past_ratings in the fleet file");
        }

        if (_year.Years.FirstOrDefault(row => row.Start.Year == year) is not { } own || own.Rating() is null)
        {
            return new(year, null, "Not known");
        }

        return own.Number("coverage") < Requirement.MinCoverage
            ? new(year, null, "Not known: data covers under half of the year")
            : new(year, own.Rating(), "The ship's own data");
    }

    private (PlanVerdict Verdict, string Reason) Decide()
    {
        if (_year.Ship.Particulars.Exemption is not null || !RuleApplies(_year.Number))
        {
            return (PlanVerdict.NotApplicable, "No plan is due: the rule binds ships of 5,000 GT and above, from 2023 on.");
        }

        var isRunBroken = _lastThreeYears.Any(each => each.Rating is not (null or Rating.D) || !RuleApplies(each.Year));
        return _lastThreeYears[^1].Rating switch
        {
            null => (PlanVerdict.Unknown, "Whether a plan is due cannot be told: the year has no rating that can be relied on."),
            Rating.E => Due("an E"),
            Rating.D when _lastThreeYears.All(each => each.Rating is Rating.D) => Due("the third D in a row"),
            Rating.D when !isRunBroken => (PlanVerdict.Unknown,
                "A plan is due if the two years before were rated D too. Give them as past_ratings in the fleet file."),
            _ => (PlanVerdict.NotDue,
                $"No plan is due{(_year.IsFinished ? "" : " as the year stands")}. It takes one E, or three Ds in a row."),
        };
    }

    private (PlanVerdict, string) Due(string cause) => _year.IsFinished
        ? (PlanVerdict.Due, $"A plan {(IsWhatIf ? "would be" : "is")} due, as the year is {cause}. "
            + "It goes into the SEEMP within a month of reporting the year, and aims for C or better.")
        : (PlanVerdict.DueIfUnchanged, $"A plan will be due if the year ends as it stands, as {cause}.");

    private sealed record YearRating(int Year, Rating? Rating, string Source);
}
