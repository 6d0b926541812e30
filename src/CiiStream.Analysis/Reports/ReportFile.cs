using System.Text;
using System.Text.Json;
using CiiStream.Core.Text;

namespace CiiStream.Analysis.Reports;

/// <summary>Each name is also the file extension.</summary>
internal enum ReportFormat
{
    Html,
    Xlsx,
    Json,
}

internal static class ReportFile
{
    public static string MediaType(this ReportFormat format) => format switch
    {
        ReportFormat.Html => "text/html; charset=utf-8",
        ReportFormat.Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        _ => "application/json",
    };

    public static async Task<byte[]> ToBytesAsync(this Report report, ReportFormat format) => format switch
    {
        ReportFormat.Xlsx => await ReportWorkbook.OfAsync(report),
        _ => Encoding.UTF8.GetBytes(format is ReportFormat.Html ? ReportPage.Of(report) : report.ToJson()),
    };

    public static string ToJson(this Report report)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteFields([.. report.Summary, new("notes", FieldValue.List(report.Notes))]);
            foreach (var sheet in report.Sheets)
            {
                json.WriteStartArray(sheet.Name);
                foreach (var row in sheet.Rows)
                {
                    json.WriteStartObject();
                    json.WriteFields(sheet.ToFields(row));
                    json.WriteEndObject();
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }
}
