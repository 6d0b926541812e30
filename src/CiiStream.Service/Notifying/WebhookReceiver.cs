using CiiStream.Service.Queries;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Notifying;

/// <summary>For programs: each alert's start and end is a message of its own.</summary>
internal sealed class WebhookReceiver(Uri address) : HttpReceiver("webhook", address)
{
    public override IEnumerable<AlertEvent[]> Group(List<AlertEvent> due, DateTime now) => due.Chunk(1);

    protected override object Body(Message message)
    {
        if (message.Events is not [var (_, record, isStart)])
        {
            return new { Event = "test", Text = message.Subject };
        }

        var alert = AlertView.Of(record);
        var change = isStart ? "raised" : alert.State;
        return new
        {
            Event = change,
            Text = $"{alert.Ship}: {alert.Kind} alert {change}. {alert.Cause}",
            Alert = new { alert.Id, alert.Ship, alert.Kind, alert.State, alert.Start, alert.End, alert.Cause },
        };
    }
}
