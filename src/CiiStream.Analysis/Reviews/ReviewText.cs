using System.Diagnostics;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Analysis.Formats.TextFormat;

namespace CiiStream.Analysis.Reviews;

/// <summary>The review list in words, the same on the terminal, in the API, on the pages and in reports.</summary>
internal static class ReviewText
{
    /// <summary>The mark beside a year's rating.</summary>
    public static string DaysToReview(int days) => $"{Days(days)} to review";

    public static string Words(this Figures figures) => $"{Tonnes(figures.FuelTonnes)} and {Miles(figures.DistanceNm)}";

    public static string Tonnes(double tonnes) => $"{Number(tonnes, 1)} t";

    public static string Miles(double miles) => $"{Number(miles, 0)} nm";

    /// <summary>The date, with the time of a report that has one, or the first and last date of a run.</summary>
    public static string When(DateTime first, DateTime lastDay) => lastDay > first.Date
        ? $"{Date(first)} to {Date(lastDay)}"
        : first == first.Date ? Date(first) : DateAndTime(first);

    public static string When(this ReviewEntry entry) => When(entry.ReportTime ?? entry.Day, entry.LastDay);

    public static string ReasonText(this ReviewEntry entry) =>
        string.Join(' ', entry.Reasons.Select(reason => Of(entry, reason)));

    /// <summary>What counts, and whether the year's CII and rating still depend on the answer.</summary>
    public static string EffectText(this ReviewEntry entry)
    {
        var year = entry.Year;
        var now = Rated(year, year.Cii);
        var asReported = $"As reported, the year's CII would be {Rated(year, entry.ReportedCii)}, and not {now}.";
        return entry.State switch
        {
            ReviewState.Missing => "The fuel and miles of this time are not in the year's CII.",
            ReviewState.LeftOut when entry.Counted == default => $"The figures do not count. {asReported}",
            ReviewState.LeftOut => $"Only {entry.Counted.Words()} count. {asReported}",
            ReviewState.Replaced => $"The figures were replaced: {entry.Counted.Words()} count. {asReported}",
            _ when entry.Expected is { } expected => $"The figures count as reported. With {expected.Words()}, the year's CII "
                + $"would be {Rated(year, entry.ExpectedCii)}, and not {now}.",
            _ => "The figures count as reported. Nothing shows which figures would be right.",
        };
    }

    private static string Days(int days) => days == 1 ? "1 day" : $"{Number(days, 0)} days";

    private static string Rated(YearTotals year, double? cii) =>
        cii is null ? "unknown" : Number(cii, 3) + (year.RatingOf(cii) is { } rating ? $" ({rating})" : "");

    private static string LeftOut(Figures figures) => figures switch
    {
        { FuelTonnes: 0 } => $"{Miles(figures.DistanceNm)} are left out, because their fuel is unknown.",
        { DistanceNm: 0 } => $"{Tonnes(figures.FuelTonnes)} of fuel are left out, because their miles are unknown.",
        _ => $"{figures.Words()} are left out, because fuel and miles count only where both are known.",
    };

    private static string Of(ReviewEntry entry, ReviewReason reason)
    {
        var (tonnes, miles) = entry.Reported;
        var hours = entry.Hours < 1 ? $"{Number(entry.Hours * 60, 0)} min" : $"{Number(entry.Hours, 0)} h";
        var days = Days((entry.LastDay - entry.Day).Days + 1);
        var expectedMiles = entry.Expected is { DistanceNm: var nm } && nm != miles ? $" About {Miles(nm)} is expected." : "";
        var expectedFuel = entry.Expected is { FuelTonnes: var t } && t != tonnes ? $" About {Tonnes(t)} is expected." : "";
        return reason switch
        {
            ReviewReason.ImpossibleDistance when miles < 0 => $"The distance of {Miles(miles)} is negative.",
            ReviewReason.ImpossibleDistance =>
                $"{Miles(miles)} in {hours} is {Number(miles / entry.Hours, 0)} kn, faster than a ship of this type can sail.",
            ReviewReason.ImpossibleFuel when tonnes < 0 => $"The fuel of {Tonnes(tonnes)} is negative.",
            ReviewReason.ImpossibleFuel =>
                $"The fuel of {Tonnes(tonnes)} in {hours} has a figure that is negative, or more than the ship can burn.",
            ReviewReason.RunningTotal => "This looks like a total of several reports, such as the voyage so far."
                + (entry.State is ReviewState.LeftOut ? expectedFuel + expectedMiles : ""),
            ReviewReason.DistanceVsSpeed => $"{Miles(miles)} does not fit the reported speed and hours.{expectedMiles}",
            ReviewReason.DistanceVsPositions => $"{Miles(miles)} is less than the way from the position before.{expectedMiles}",
            ReviewReason.FuelVsStock => $"{Tonnes(tonnes)} of fuel does not fit the change of the stock on board.{expectedFuel}",
            ReviewReason.NoFuel => $"The ship sailed {Miles(miles)} and burned no fuel.{expectedFuel}",
            ReviewReason.FuelHigh =>
                $"{Tonnes(tonnes)} for {Miles(miles)} is far more than this ship usually burns.{expectedFuel}",
            ReviewReason.FuelLow =>
                $"{Tonnes(tonnes)} for {Miles(miles)} is far less than this ship should burn.{expectedFuel}",
            ReviewReason.TooManyHours => $"The reports hold more than fits into {hours}: {entry.Reported.Words()}.",
            ReviewReason.LeftOut => LeftOut(entry.Reported - entry.Counted),
            ReviewReason.NoReport when entry.Counted == default => $"No report covers {days}.",
            ReviewReason.NoReport => $"Reports cover only a part of {days}.",
            _ => throw new UnreachableException(),
        };
    }
}
