using System.ComponentModel;
using CiiStream.Service.Ingest;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Web.Api;

[Description("What became of a batch.")]
internal sealed record BatchReceipt(
    [property: Description("The id on record; null if there was nothing to store.")] long? Batch,
    [property: Description("Rows that are on disk.")] int Accepted,
    [property: Description("Rows that were refused.")] int Rejected,
    [property: Description("Place, cause and remedy for the first 100 refused rows.")] IReadOnlyList<string> Errors,
    [property: Description("The same bytes were there already, and count once.")] bool Repeat,
    [property: Description("Accepted rows that do not count, since their time was replaced.")] int Superseded,
    [property: Description("Signal cells that held text, and were taken as missing.")] int UnreadableCells,
    string? FirstUnreadableCell,
    [property: Description("Columns of the layout that no JSON object had.")] IReadOnlyList<string> AbsentColumns,
    [property: Description("NMEA and AIS messages of other ships or kinds, or without a time.")] int PassedOver,
    [property: Description("Doubts about the dates of accepted rows.")] IReadOnlyList<string> Warnings)
{
    public static BatchReceipt Of(Receipt receipt) => new(
        receipt.Batch, receipt.Rows.Used, receipt.Rows.Skipped, receipt.Rows.Refusals, receipt.IsRepeat, receipt.Superseded,
        receipt.Rows.UnreadableCells, receipt.Rows.FirstUnreadableCell, receipt.Rows.AbsentColumns, receipt.Rows.PassedOver,
        receipt.Rows.Warnings);
}

[Description("A batch in the journal.")]
internal sealed record BatchRecord(
    long Batch,
    DateTime Received,
    string Source,
    string Format,
    int Readings,
    DateTime? First,
    DateTime? Last,
    DateTime? ReplacesFrom,
    DateTime? ReplacesTo,
    [property: Description("When it was withdrawn; null while it counts.")] DateTime? Withdrawn)
{
    public static BatchRecord Of(Batch batch) => new(
        batch.Id, batch.Received, batch.Source, batch.Format, batch.Contents.Readings, batch.Contents.First, batch.Contents.Last,
        batch.Replaces?.From, batch.Replaces?.To, batch.Withdrawn);
}
