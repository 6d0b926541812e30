using CiiStream.Core.Alerts;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Notifying;

/// <summary>Groups events so that people get one message for each ship, and one for ships that fall silent together.</summary>
internal static class Situations
{
    // When a shared link fails or returns, the ships follow within minutes of each other.
    private static readonly TimeSpan SilenceGap = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan MaxSilenceDelay = TimeSpan.FromMinutes(30);

    public static IEnumerable<AlertEvent[]> Of(List<AlertEvent> due, DateTime now)
    {
        // An alert that is already over is told once, and so is an odd report, which ends by itself after its day.
        var events = due
            .Select(each => each with { IsStart = each.Record is { IsOpen: true, Alert.Kind: not AlertKind.OddReport } })
            .ToLookup(each => each.Record.Alert.Kind is AlertKind.Silent);
        var ships = events[false].GroupBy(each => each.Record.Ship, StringComparer.OrdinalIgnoreCase);
        var silences = events[true].GroupBy(each => each.IsStart).Where(silence => IsComplete(silence, now));
        return [.. ships.Select(ship => ship.ToArray()), .. silences.Select(silence => silence.ToArray())];
    }

    private static bool IsComplete(IEnumerable<AlertEvent> silence, DateTime now)
    {
        var ages = silence.Select(each => now - (each.Record.Alert.End ?? each.Record.Alert.Start)).ToList();
        return ages.Min() >= SilenceGap || ages.Max() >= MaxSilenceDelay;
    }
}
