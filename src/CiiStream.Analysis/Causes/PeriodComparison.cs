using CiiStream.Core.Causes;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Storage;
using static CiiStream.Analysis.Formats.TextFormat;

namespace CiiStream.Analysis.Causes;

/// <summary>One side of a comparison.</summary>
/// <param name="Dates">As they were asked for.</param>
/// <param name="Days">Those with data, oldest first; at least one.</param>
/// <param name="Figures">What they add up to.</param>
internal sealed record ComparedPeriod(DateRange Dates, List<Row> Days, PeriodFigures Figures);

/// <summary>Why a ship's CII in one period differs from that in another.</summary>
internal sealed record PeriodComparison(Ship Ship, ComparedPeriod Base, ComparedPeriod Period, CiiChange Change)
{
    public string Sentence => Change.Sentence(Base.Dates.When);

    public List<DateTime> MarkedDays => [.. Days.Where(day => day.IsMarked()).Select(day => day.Start).Distinct().Order()];

    public Field[] Fields =>
    [
        new("ship", Ship.Id),
        .. FieldsOf(Base, "base_"),
        .. FieldsOf(Period, ""),
        new("change_cii", Change.Total),
        .. Enum.GetValues<Cause>().Select(cause => new Field(ChangeFields.NameOf(cause), Change.Of(cause))),
        new(ChangeFields.MainCause, Change.MainCause?.Cause.Name()),
        new(ChangeFields.Text, Sentence),
        new("fuel_basis", Days.Any(day => day.IsEstimated()) ? "estimated" : "measured"),
        new("days_to_review", MarkedDays.Count),
    ];

    private IEnumerable<Row> Days => Base.Days.Concat(Period.Days);

    private static Field[] FieldsOf(ComparedPeriod period, string prefix) =>
    [
        new($"{prefix}first_day", Date(period.Days[0].Start, "yyyy-MM-dd")),
        new($"{prefix}last_day", Date(period.Days[^1].Start, "yyyy-MM-dd")),
        new($"{prefix}cii", period.Figures.Cii),
    ];
}
