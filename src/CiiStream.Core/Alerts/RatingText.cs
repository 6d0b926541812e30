using CiiStream.Core.Imo;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Alerts;

/// <summary>The words of the alerts about a year's rating.</summary>
internal static class RatingText
{
    /// <summary>The day's projection, main cause and remedy. Null without a projected rating.</summary>
    /// <param name="day">A whole day.</param>
    /// <param name="threshold">The best of the ratings that the alert warns of.</param>
    /// <param name="meaning">What that rating means for the ship.</param>
    public static string? Outlook(Window day, Rating threshold, string meaning)
    {
        if (day.Projection is not { Rating: { } rating } projection)
        {
            return null;
        }

        var outlook = Invariant($"{day.Start.Year} is heading for {rating} (CII {projection.Cii:0.00}). ")
            + Invariant($"The chance of {meaning} is {100 * projection.ChanceOfNoBetterThan(threshold):0} %.");
        return string.Join(' ', new[] { outlook, MainCause(day), day.Remedy?.Text }.OfType<string>());
    }

    /// <summary>The last words of an alert that ends with its year.</summary>
    public static string Result(int year, Window? lastDay) => lastDay?.YearToDate is { Rating: { } rating, Cii: { } cii }
        ? Invariant($"{year} ended with {rating} (CII {cii:0.00}). The target was {lastDay.Ship.Goals.TargetRating}.")
        : Invariant($"{year} has ended.");

    // In January the year is a voyage or two, and their difference from last year says little.
    private static string? MainCause(Window day) => day is { Start.Month: > 1, Changes.MainCauseOfRise: { } cause }
        ? $"Compared with {cause.Against}, the CII has risen mainly because of {cause.Words}."
        : null;
}
