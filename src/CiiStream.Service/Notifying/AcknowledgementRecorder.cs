using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Service.Publish;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Notifying;

/// <summary>Puts on record that a person has seen an alert. The alert stays open until its cause is gone.</summary>
internal sealed class AcknowledgementRecorder(Store store, TimeProvider clock, InfluxFeed? influx = null)
{
    public const int MaxNoteLength = 500;

    /// <summary>The alert as it then stands; null if the ship has no such alert. A repeat changes nothing.</summary>
    /// <exception cref="InputException">The note is too long, or the alert is withdrawn or has another note.</exception>
    public async Task<AlertRecord?> RecordAsync(Ship ship, long id, string? note)
    {
        note = string.IsNullOrWhiteSpace(note) ? null : note.Trim();
        if (note?.Length > MaxNoteLength)
        {
            throw new InputException($"The note has {note.Length} characters. Shorten it to {MaxNoteLength}.");
        }

        var acknowledgement = new Acknowledgement(clock.GetUtcNow().UtcDateTime, note);
        var acknowledged = await store.WriteAsync(db => db.FindAlert(ship.Id, id) switch
        {
            null => null,
            { IsWithdrawn: true } => throw new InputException(
                $"Alert {id} was withdrawn after newer data came. Look at the ship's alerts again."),
            { Acknowledgement: null } alert => db.Acknowledge(alert, acknowledgement),
            var alert when note is null || note == alert.Acknowledgement.Note => alert,
            _ => throw new InputException($"Alert {id} is already acknowledged, and its note stays on record as it is."),
        });
        influx?.Wake();
        return acknowledged;
    }
}
