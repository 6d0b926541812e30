using System.Globalization;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using static System.FormattableString;

namespace CiiStream.Web.Api;

/// <summary>Reads what routes take from their address. A wrong value is a <see cref="Problem"/> that names the remedy.</summary>
internal static class Parameters
{
    public const string From = "Included. A date, or a time such as 2026-03-05T12:00:00Z; UTC unless it has an offset.";
    public const string To = "Excluded.";
    public const string Page = "Counted from 1.";
    public const string Limit = "The most items in a page. At most, and by default, 10000.";

    private const int MaxPageSize = 10_000;

    public static Period Window(string name) => Vocabulary.Parse<Period>(name) ?? throw new Problem(
        400, $"There is no window {Vocabulary.Quote(name)}. {Vocabulary.Suggest(name, Vocabulary.Names<Period>())}");

    public static Ship Named(this Fleet fleet, string id) => fleet.Find(id)
        ?? throw new Problem(404, $"There is no ship {Vocabulary.Quote(id)}. Check the id, or add the ship to the fleet file.");

    /// <summary>An end that is not given is open.</summary>
    public static TimeRange Range(string? from, string? to)
    {
        var range = new TimeRange(Time("from", from) ?? DateTime.MinValue, Time("to", to) ?? DateTime.MaxValue);
        return range.From <= range.To ? range : throw new Problem(400, "from is later than to. Swap them.");
    }

    public static int PageSize(string? limit) => (int?)PositiveInteger("limit", limit, MaxPageSize) ?? MaxPageSize;

    public static long? PositiveInteger(string name, string? text, long max = long.MaxValue)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        return long.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= max
            ? number
            : throw new Problem(400, $"{name} cannot be {Vocabulary.Quote(text)}. Give a whole number from 1 to {max}.");
    }

    public static double? Number(string name, string? text, double min, double max)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var n) && n >= min && n <= max
            ? n
            : throw new Problem(400, Invariant($"{name} cannot be {Vocabulary.Quote(text)}. Give a number from {min} to {max}."));
    }

    public static List<T> PageOf<T>(IEnumerable<T> all, string? page, string? limit, HttpContext http)
    {
        var number = (int)(PositiveInteger("page", page, 100_000) ?? 1);
        var size = PageSize(limit);
        var found = all.Skip((number - 1) * size).Take(size + 1).ToList();
        if (found.Count > size)
        {
            http.LinkToNext("page", (number + 1).ToString(CultureInfo.InvariantCulture));
            found.RemoveAt(size);
        }

        return found;
    }

    /// <summary>One page of records, newest first, with a link to the older ones.</summary>
    /// <param name="read">Gives at most a number of records whose ids are below an id.</param>
    public static IEnumerable<T> PageBefore<T>(
        this HttpContext http, string? before, string? limit, Func<long, int, IReadOnlyList<T>> read, Func<T, long> idOf)
    {
        var size = PageSize(limit);
        var found = read(PositiveInteger("before", before) ?? long.MaxValue, size + 1);
        if (found.Count > size)
        {
            http.LinkToNext("before", idOf(found[size - 1]).ToString(CultureInfo.InvariantCulture));
        }

        return found.Take(size);
    }

    /// <summary>Points to the next page: the same request with one parameter changed.</summary>
    public static void LinkToNext(this HttpContext http, string name, string value)
    {
        var others = http.Request.Query.Where(each => !each.Key.Equals(name, StringComparison.OrdinalIgnoreCase));
        http.Response.Headers.Link = $"<{http.Request.Path}{QueryString.Create(others).Add(name, value)}>; rel=\"next\"";
    }

    // An offset's plus sign arrives as a space unless the caller escapes it.
    public static DateTime? Time(string name, string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        return IsoTime.Time(text.Replace(' ', '+'))
            ?? throw new Problem(400, $"{name} cannot be {Vocabulary.Quote(text)}. Give 2026-03-05 or 2026-03-05T12:00:00Z.");
    }
}
