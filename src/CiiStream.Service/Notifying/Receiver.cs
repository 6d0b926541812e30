using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Notifying;

/// <summary>A place to which alerts are sent.</summary>
/// <param name="name">Its key in the store and its name in the log. It holds no secret.</param>
internal abstract class Receiver(string name)
{
    public string Name => name;

    /// <summary>The events of each message that is ready to go. Events that are left out are offered again.</summary>
    public virtual IEnumerable<AlertEvent[]> Group(List<AlertEvent> due, DateTime now) => Situations.Of(due, now);

    /// <exception cref="SendException">The receiver did not take the message.</exception>
    public abstract Task SendAsync(Message message, CancellationToken stop);
}

/// <summary>A failure to send, with its cause and remedy, and without any secret.</summary>
internal sealed class SendException(string message, Exception? cause = null) : IOException(message, cause)
{
    /// <summary>The receiver refuses this very message, so others must not wait behind it.</summary>
    public bool IsFinal { get; init; }
}
