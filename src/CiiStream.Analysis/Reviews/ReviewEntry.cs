using CiiStream.Analysis.Formats;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Analysis.Reviews;

/// <summary>What became of an entry's reported figures.</summary>
internal enum ReviewState
{
    /// <summary>They are in the CII.</summary>
    Counted,

    /// <summary>Other figures are in the CII in their place.</summary>
    Replaced,

    /// <summary>They, or a part of them, are not in the CII.</summary>
    LeftOut,

    /// <summary>Nothing was reported for some of the time.</summary>
    Missing,
}

/// <summary>A doubtful report or day, or a run of days without a report, with its effect on the year.</summary>
/// <param name="Year">Of the marked day. A report that spans New Year is an entry of both years.</param>
/// <param name="Findings">Several only for a run of days, oldest first.</param>
internal sealed record ReviewEntry(YearTotals Year, IReadOnlyList<Finding> Findings)
{
    /// <summary>A report's time, or else the date of the first day.</summary>
    public string Id => ReportTime is { } time ? FieldValue.Iso(time) : IsoDate(Day);

    public DateTime Day => First.Day;

    public DateTime LastDay => ReportTime is null ? Findings[^1].End.AddTicks(-1).Date : Day;

    /// <inheritdoc cref="Finding.Report"/>
    public DateTime? ReportTime => First.Report;

    public double Hours => (Findings[^1].End - First.Start).TotalHours;

    public IReadOnlyList<ReviewReason> Reasons => First.Reasons;

    public Figures Reported => Findings.Aggregate(default(Figures), (sum, finding) => sum + finding.Reported);

    public Figures Counted => Findings.Aggregate(default(Figures), (sum, finding) => sum + finding.Counted);

    /// <summary>Null if nothing shows which other figures would be right.</summary>
    public Figures? Expected => First.Expected == Reported ? null : First.Expected;

    public ReviewState State => Reasons switch
    {
        [ReviewReason.NoReport] => ReviewState.Missing,
        [ReviewReason.LeftOut] => ReviewState.LeftOut,
        _ when Counted == default && Reported != default && First.Expected != Counted => ReviewState.LeftOut,
        _ => IsImpossible ? ReviewState.Replaced : ReviewState.Counted,
    };

    /// <summary>The year's CII if the reported figures counted.</summary>
    public double? ReportedCii => Year.CiiWith(Reported - Counted);

    /// <summary>The year's CII if the expected figures counted.</summary>
    public double? ExpectedCii => Expected is { } expected ? Year.CiiWith(expected - Counted) : null;

    /// <summary>The year as reported less the year as expected, or else as it stands. Null if that is unknown.</summary>
    public double? ErrorCii =>
        Expected is null && State is not ReviewState.LeftOut ? null : ReportedCii - (ExpectedCii ?? Year.Cii);

    /// <summary>The order of the list. Figures that would leave the year without a CII are the most wrong.</summary>
    public double Size => ReportedCii is null && State is not ReviewState.Missing ? double.MaxValue : Math.Abs(ErrorCii ?? 0);

    /// <summary>A whole day's finding has no report that could take other figures.</summary>
    public IReadOnlyList<DecisionAction> Actions => ReportTime switch
    {
        null => [DecisionAction.Confirm],
        _ when IsImpossible && Reported is { FuelTonnes: >= 0, DistanceNm: >= 0 } =>
            [DecisionAction.Correct, DecisionAction.Confirm, DecisionAction.Overrule],
        _ => [DecisionAction.Correct, DecisionAction.Confirm],
    };

    public Field[] Fields =>
    [
        new("ship", Year.Ship.Id),
        new("entry", Id),
        new("year", Year.Number),
        new("day", IsoDate(Day)),
        new("last_day", IsoDate(LastDay)),
        new("report_time", ReportTime is { } time ? time : default(FieldValue)),
        new("hours", Hours),
        new("review", FieldValue.List(First.ReasonIds)),
        new("state", State.Name()),
        new("reported_fuel_t", Reported.FuelTonnes),
        new("counted_fuel_t", Counted.FuelTonnes),
        new("expected_fuel_t", Expected?.FuelTonnes),
        new("reported_distance_nm", Reported.DistanceNm),
        new("counted_distance_nm", Counted.DistanceNm),
        new("expected_distance_nm", Expected?.DistanceNm),
        new("year_cii", Year.Cii),
        new("reported_cii", ReportedCii),
        new("expected_cii", ExpectedCii),
        new("error_cii", ErrorCii),
        new("year_rating", Year.RatingOf(Year.Cii)?.ToString()),
        new("expected_rating", Year.RatingOf(ExpectedCii)?.ToString()),
        new("reason_text", this.ReasonText()),
        new("effect_text", this.EffectText()),
        new("actions", FieldValue.List(Actions.Select(action => action.Name()))),
        new("version", Findings is [{ Version: var (tonnes, miles) }] ? FieldValue.List([tonnes, miles]) : default),
    ];

    private Finding First => Findings[0];

    private bool IsImpossible => Reasons.Any(reason => reason is ReviewReason.ImpossibleDistance or ReviewReason.ImpossibleFuel);

    /// <summary>Whether it is a reason why the day of this date is marked. A long silence marks the day after it.</summary>
    public bool Marks(DateTime date) => (First.Start < date.AddDays(1) && date < Findings[^1].End)
        || (State is ReviewState.Missing && Findings.Any(each => each.End == date && each.Start < date.AddDays(-1)));

    private static string IsoDate(DateTime day) => TextFormat.Date(day, "yyyy-MM-dd");
}
