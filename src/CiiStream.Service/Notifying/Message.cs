using System.Text;
using CiiStream.Core.Alerts;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;
using static System.FormattableString;

namespace CiiStream.Service.Notifying;

/// <summary>What a receiver is told. All of it is plain text, in which no receiver may see markup.</summary>
internal sealed record Message(string Subject, IReadOnlyList<Message.Section> Sections, Message.PageLink? Link)
{
    // Within these limits a message fits both Slack (150 characters in a header) and Teams (28 kB in all).
    private const int MaxNameLength = 60;
    private const int MaxSections = 20;

    /// <summary>Empty for a test.</summary>
    public IReadOnlyList<AlertEvent> Events { get; init; } = [];

    /// <param name="site">The public address of the pages, which ends with a slash.</param>
    public static Message Test(Uri? site) => new(
        "CiiStream: test message",
        [new("This is a test", "Alerts about your ships will arrive here.")],
        site is null ? null : new("Open the fleet", site.AbsoluteUri));

    public static Message Of(AlertEvent[] events, Fleet fleet, Uri? site)
    {
        var records = events.Select(each => each.Record)
            .OrderByDescending(NeedsAction).ThenByDescending(record => record.Alert.Severity).ToList();
        var ships = records.Select(record => record.Ship).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        var sections = records.Take(MaxSections)
            .Select(record => new Section(Heading(NameOf(record.Ship, fleet), record), Text(record))).ToList();
        if (records.Count > MaxSections)
        {
            sections.Add(new(Invariant($"And {records.Count - MaxSections} more"), "CiiStream's pages show them all."));
        }

        if (ships is [var ship])
        {
            var link = site is null
                ? null
                : new PageLink("Open the ship", $"{site.AbsoluteUri}ships/{Uri.EscapeDataString(ship)}#alerts");
            return new($"{NameOf(ship, fleet)}: {Summary(records)}", sections, link) { Events = events };
        }

        var subject = Invariant($"{ships.Count} ships {(records[0].IsOpen ? "are silent" : "are sending again")}");
        return new(subject, sections, site is null ? null : new("Open the fleet", site.AbsoluteUri)) { Events = events };
    }

    // An odd report still has to be checked after its day.
    private static bool NeedsAction(AlertRecord record) =>
        record is { IsOpen: true } or { IsWithdrawn: false, Alert.Kind: AlertKind.OddReport };

    private static string Summary(List<AlertRecord> records) => string.Join("; ",
        from record in records
        group Alert.TitleOf(record.Alert.Kind) by NeedsAction(record) into state
        select (state.Key ? "" : "no longer open: ") + string.Join(", ", state.Distinct()));

    private static string Heading(string ship, AlertRecord record) => $"{ship}: {Alert.TitleOf(record.Alert.Kind)}" + record switch
    {
        { IsWithdrawn: true } => ", withdrawn",
        { Alert.Kind: AlertKind.OddReport } => "",
        { Alert.End: { } end } => Invariant($", from {record.Alert.Start:d MMM yyyy} to {end:d MMM yyyy}"),
        _ => Invariant($" since {record.Alert.Start:d MMM yyyy} ({record.Alert.Severity.Name()})"),
    };

    private static string Text(AlertRecord record)
    {
        var text = record switch
        {
            _ when NeedsAction(record) => record.Alert.Text,
            { IsWithdrawn: true } => $"It does not hold with the latest data. It said: {record.Alert.Cause}",
            _ => $"It has ended. It said: {record.Alert.Cause}",
        };
        return record.Acknowledgement is { } seen
            ? Invariant($"{text}\nAcknowledged on {seen.Time:d MMM yyyy}. {seen.Note}").TrimEnd()
            : text;
    }

    private static string NameOf(string ship, Fleet fleet) => string.Concat(
        (fleet.Find(ship)?.Name ?? ship).EnumerateRunes().Take(MaxNameLength)
            .Select(letter => Rune.IsControl(letter) || Rune.IsWhiteSpace(letter) ? new Rune(' ') : letter));

    internal sealed record Section(string Heading, string Text);

    internal sealed record PageLink(string Label, string Url);
}
