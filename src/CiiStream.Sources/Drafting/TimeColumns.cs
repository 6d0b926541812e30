using System.Text.RegularExpressions;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>The column, or the two, that give a row's time.</summary>
internal sealed partial class TimeColumns
{
    private const string TimeWords = "time|date|dated|day|stamp|utc|gmt|epoch|ts|datum|zeit";
    private const string OtherTimeWords =
        "eta|etd|ata|atd|arrival|departure|created|modified|updated|received|next|steaming|start";

    private const string ZoneWords = "zone|timezone|tz|zd|z d|offset|time diff\\w*|^(utc|gmt)( diff\\w*)?$";

    private readonly Column[] _columns;
    private readonly Column? _zone;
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
            ? likeliest.Find(column => column != date && column.Name.Has($"{TimeWords}|l|lmt|smt")
                && !column.Name.Has($"{OtherTimeWords}|zone|offset|since|elapsed") && column.Mostly(Clock().IsMatch))
            : null;
        _columns = clock is null ? [date] : [date, clock];
        _zone = _columns.Any(column => column.Name.Has("utc|gmt")) ? null : columns.Except(_columns).FirstOrDefault(column =>
            column.Name.Has(ZoneWords) && !column.Name.Has("s?eca|load|ice")
            && column.Mostly(cell => new ZoneColumn(column.Header, ZoneSign.Utc).Parse(cell) is not null));
        _stamps = [.. date.Cells.Select((cell, row) => Timestamp.Parse($"{cell} {clock?.Cells[row]}".Trim()))];
        _proven = _stamps.Select(stamp => stamp?.ProvenOrder).OfType<DateOrder>().CountBy(order => order)
            .OrderByDescending(each => each.Value).Select(each => (DateOrder?)each.Key).FirstOrDefault();
    }

    public IReadOnlyList<Column> Columns => _columns;

    public bool AreDates => _stamps.All(stamp => stamp?.TimeOfDay is null);

    /// <summary>Each row's time before any question is answered, which is enough to tell whether rows overlap.</summary>
    public DateTime?[] RoughTimes => Times(_proven ?? DateOrder.Dmy);

    /// <summary>Writes the time and its date order, and gives each row's time; null where it has none.</summary>
    public DateTime?[] Write(FleetFileBuilder builder)
    {
        var isLocal = _columns.Any(column => column.Name.Has("local|lmt|smt|l") && !column.Name.Has("utc|gmt"));
        var zone = _stamps.Any(stamp => stamp is { TimeOfDay: not null, Offset: null }) ? _zone : null;
        builder.Guess(AreDates ? "dates alone, so each row is a day's report"
            : zone is not null ? "local times"
            : _stamps.Any(stamp => stamp?.Offset is not null) ? "times with their offsets"
            : "times, taken as UTC; if they are not, add time_zone");
        builder.Line($"time = {builder.Use(_columns)}");
        if (zone is not null)
        {
            WriteZone(zone, builder);
        }
        else if (isLocal && !AreDates)
        {
            builder.Notes.Add("The times seem to be local, and are taken as UTC. Add time_zone.");
        }

        if (!_stamps.Any(stamp => stamp?.IsOrderAmbiguous is true))
        {
            return Times(DateOrder.Dmy);
        }

        var order = _proven is { } proven ? NoteProvenOrder(proven, builder) : AskOrder(builder);
        builder.Line($"date_order = \"{(order is DateOrder.Dmy ? "dmy" : "mdy")}\"");
        return Times(order);
    }

    private static void WriteZone(Column zone, FleetFileBuilder builder)
    {
        builder.Line($"zone_column = {builder.Use(zone)}");
        var isZd = ZoneColumn.IsNamedLikeZd(zone.Header);
        if (isZd)
        {
            builder.Line("zone_sign = \"zd\"");
        }

        if (isZd || (zone.IsNumeric && !zone.Name.Has("utc|gmt")))
        {
            builder.Notes.Add($"{Vocabulary.Quote(zone.Header)} is taken to be {(isZd ? "-8" : "+8")} in Singapore. "
                + $"If it has the other sign, set zone_sign = \"{(isZd ? "utc" : "zd")}\".");
        }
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
        builder.Notes.Add($"No date proves the order of day and month: {example} is read as {answer}.");
        return answer is "mdy" ? DateOrder.Mdy : DateOrder.Dmy;

        TimeSpan? Span(DateOrder order) => Times(order).Max() - Times(order).Min();
    }

    private DateTime?[] Times(DateOrder order) => [.. _stamps.Select(stamp => stamp?.ToUtc(order))];

    [GeneratedRegex(@"\A([0-9]{1,2}:[0-9]{2}|[0-2][0-9][0-5][0-9]([0-5][0-9])?\z)")]
    private static partial Regex Clock();
}
