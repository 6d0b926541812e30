using System.Text.RegularExpressions;
using CiiStream.Core;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>The column, or the two, that give a row's time.</summary>
internal sealed partial class TimeColumns
{
    private const string TimeWords = "time|date|dated|day|stamp|utc|gmt|epoch|ts|datum|zeit";
    private const string OtherTimeWords =
        "eta|etd|ata|atd|arrival|departure|created|modified|updated|received|next|steaming|start";

    private readonly Column[] _columns;
    private readonly Timestamp?[] _stamps;
    private readonly DateOrder? _proven;

    /// <exception cref="InputException">No column holds times.</exception>
    public TimeColumns(IReadOnlyList<Column> columns, string path)
    {
        var likeliest = columns.OrderBy(column => column.Name.Has(OtherTimeWords)).ThenBy(column => !column.Name.Has("utc|gmt"))
            .ThenBy(column => !column.Name.Has(TimeWords)).ToList();
        var date = likeliest.Find(column =>
                (!column.IsNumeric || column.Name.Has(TimeWords)) && column.Mostly(cell => Timestamp.Parse(cell) is not null))
            ?? throw new InputException($"{path}: no column holds dates or times. Add one, such as 2026-03-05 14:30.");
        var clock = date.Mostly(cell => Timestamp.Parse(cell)?.TimeOfDay is null)
            ? likeliest.Find(column => column != date && column.Name.Has(TimeWords) && !column.Name.Has(OtherTimeWords)
                && column.Mostly(Clock().IsMatch))
            : null;
        _columns = clock is null ? [date] : [date, clock];
        _stamps = [.. date.Cells.Select((cell, row) => Timestamp.Parse($"{cell} {clock?.Cells[row]}".Trim()))];
        _proven = _stamps.Select(stamp => stamp?.ProvenOrder).OfType<DateOrder>().CountBy(order => order)
            .OrderByDescending(each => each.Value).Select(each => (DateOrder?)each.Key).FirstOrDefault();
    }

    public bool AreDates => _stamps.All(stamp => stamp?.TimeOfDay is null);

    /// <summary>Writes the time and its date order, and gives each row's time; null where it has none.</summary>
    public DateTime?[] Write(FleetFileBuilder builder)
    {
        var isLocal = _columns.Any(column => column.Name.Has("local|lmt|smt|l") && !column.Name.Has("utc|gmt"));
        builder.Guess(AreDates ? "dates alone, so each row is a day's report"
            : _stamps.Any(stamp => stamp?.Offset is not null) ? "times with their offsets"
            : "times, taken as UTC; if they are not, add time_zone");
        builder.Line($"time = {builder.Use(_columns)}");
        if (isLocal && !AreDates)
        {
            builder.Warnings.Add("The times seem to be local, and are taken as UTC. Add time_zone.");
        }

        if (!_stamps.Any(stamp => stamp?.IsOrderAmbiguous is true))
        {
            return Times(DateOrder.Dmy);
        }

        var order = _proven is { } proven ? NoteProvenOrder(proven, builder) : AskOrder(builder);
        builder.Line($"date_order = \"{(order is DateOrder.Dmy ? "dmy" : "mdy")}\"");
        return Times(order);
    }

    private DateOrder NoteProvenOrder(DateOrder order, FleetFileBuilder builder)
    {
        builder.Guess($"{_columns[0].Cells[Array.FindIndex(_stamps, stamp => stamp?.ProvenOrder == order)]} reads no other way");
        return order;
    }

    private DateOrder AskOrder(FleetFileBuilder builder)
    {
        var dayFirst = Span(DateOrder.Dmy);
        var monthFirst = Span(DateOrder.Mdy);
        var example = _columns[0].Texts[0];
        var question = new Question(QuestionTopic.DateOrder, $"Does the day or the month come first in {example}?")
        {
            Choices = ["dmy", "mdy"],
            Guess = monthFirst < dayFirst ? "mdy" : "dmy",
        };
        var reason = dayFirst == monthFirst ? "nothing proves it, but most of the world" : "the rows lie closer if the log";
        var answer = builder.Ask(question, $"{reason} puts the {(monthFirst < dayFirst ? "month" : "day")} first");
        builder.Warnings.Add($"No date proves the order of day and month: {example} is read as {answer}.");
        return answer is "mdy" ? DateOrder.Mdy : DateOrder.Dmy;

        TimeSpan? Span(DateOrder order) => Times(order).Max() - Times(order).Min();
    }

    private DateTime?[] Times(DateOrder order) => [.. _stamps.Select(stamp => stamp?.ToUtc(order))];

    [GeneratedRegex(@"\A([0-9]{1,2}:[0-9]{2}|[0-2][0-9][0-5][0-9]([0-5][0-9])?\z)")]
    private static partial Regex Clock();
}
