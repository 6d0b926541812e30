using CiiStream.Core.Text;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Queries;

/// <summary>An alert as the API gives it.</summary>
internal sealed record AlertView(
    long Id, string Ship, string Kind, string State, DateTime Start, DateTime? End, string Cause, string Severity, string Text,
    DateTime? Acknowledged, string? Note)
{
    public static AlertView Of(AlertRecord record)
    {
        var alert = record.Alert;
        return new(
            record.Id, record.Ship, alert.Kind.Name(), alert.State(record.IsWithdrawn), alert.Start, alert.End, alert.Cause,
            alert.Severity.Name(), alert.Text, record.Acknowledgement?.Time, record.Acknowledgement?.Note);
    }
}
