using CiiStream.Analysis.Formats;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Text;

namespace CiiStream.App.Output;

internal static class RoutePrinter
{
    private static readonly string[] LegFields =
        ["leg", "end", "distance_nm", "hours", "speed_kn", "fuel_t", "co2_t", "cii", "basis", "arrival_cii"];

    /// <summary>For people, the legs, the whole voyage and its years; for programs, every row in full.</summary>
    public static void Write(RouteOutcome outcome, OutputFormat? format, Terminal terminal)
    {
        var rows = outcome.Rows.ToList();
        if (format is null or OutputFormat.Table)
        {
            WriteRows(rows[..^1].Select(row => Array.FindAll(row, field => LegFields.Contains(field.Name))));
            terminal.Out.WriteLine();
            RowWriter.WriteOne(format, terminal.Out, [.. rows[^1]
                .TakeWhile(field => field.Name != "projected_cii").Where(field => field.Name != "leg")]);
            terminal.Out.WriteLine();
            WriteRows(outcome.Years.Select(year =>
                (Field[])[new("year", year.Year), new("voyage_days", year.Days), .. RouteOutcome.Fields("", year)]));
        }
        else
        {
            WriteRows(rows);
        }

        terminal.Error.WriteLines(outcome.Warnings);

        void WriteRows(IEnumerable<Field[]> table)
        {
            var writer = RowWriter.For(format, terminal.Out);
            foreach (var row in table)
            {
                writer.Write(row);
            }

            writer.Complete();
        }
    }
}
