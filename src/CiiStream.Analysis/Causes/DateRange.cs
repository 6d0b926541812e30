using System.Globalization;
using CiiStream.Core;
using CiiStream.Core.Text;
using static CiiStream.Analysis.Formats.TextFormat;

namespace CiiStream.Analysis.Causes;

/// <summary>Whole UTC days. The start is included, and the end is not.</summary>
internal readonly record struct DateRange(DateTime From, DateTime To)
{
    public const string Examples = "2025, 2025-03, 2025-01..2025-06 or 2025-03-05..2025-04-20";

    private const int FirstYear = 1980;
    private const int LastYear = 2199;

    public DateTime LastDay => To.AddDays(-1);

    /// <summary>The same dates a year before.</summary>
    public DateRange YearBefore => new(From.AddYears(-1), To.AddYears(-1));

    /// <summary>For people, such as "2025", "Mar 2025" or "5 Mar 2025 to 20 Apr 2025".</summary>
    public string Name
    {
        get
        {
            var format = (From, To) switch
            {
                ({ DayOfYear: 1 }, { DayOfYear: 1 }) => "yyyy",
                ({ Day: 1 }, { Day: 1 }) => "MMM yyyy",
                _ => "d MMM yyyy",
            };
            var (first, last) = (Date(From, format), Date(LastDay, format));
            return first == last ? first : $"{first} to {last}";
        }
    }

    /// <summary>Such as "in 2025" or "from Jan 2025 to Jun 2025".</summary>
    public string When => Name.Contains(" to ", StringComparison.Ordinal) ? $"from {Name}" : $"in {Name}";

    public static DateRange OfYear(DateTime start) => new(start, start.AddYears(1));

    /// <summary>A year, a month or a date, or two of these with ".." between, both included. Null for a blank.</summary>
    /// <param name="name">Of the option or parameter, for the error.</param>
    /// <param name="text">As it was typed.</param>
    public static DateRange? Parse(string name, string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        var ends = text.Split("..", 2, StringSplitOptions.TrimEntries);
        if (ParseOne(ends[0]) is not { } first || ParseOne(ends[^1]) is not { } last)
        {
            throw new InputException($"{name} cannot be {Vocabulary.Quote(text)}. Give a period such as {Examples}.");
        }

        return first.From < last.To
            ? new(first.From, last.To)
            : throw new InputException($"{name} ends before it starts. Give the earlier date first.");
    }

    private static DateRange? ParseOne(string text)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (!DateTime.TryParseExact(text, ["yyyy", "yyyy-M", "yyyy-M-d"], CultureInfo.InvariantCulture, Utc, out var start)
            || start.Year is < FirstYear or > LastYear)
        {
            return null;
        }

        return new(start, text.Count('-') switch { 0 => start.AddYears(1), 1 => start.AddMonths(1), _ => start.AddDays(1) });
    }
}
