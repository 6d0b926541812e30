using CiiStream.Analysis.Formats;
using CiiStream.Core.Forecasting;

namespace CiiStream.App.Output;

internal static class RoutePrinter
{
    private static readonly string[] LegFields =
        ["leg", "end", "distance_nm", "hours", "speed_kn", "fuel_t", "co2_t", "cii", "basis", "arrival_cii"];

    /// <summary>For people, the legs in a narrow table and the whole route below it; for programs, every row in full.</summary>
    public static void Write(RouteOutcome outcome, OutputFormat? format, Terminal terminal)
    {
        var rows = outcome.Rows.ToList();
        var writer = RowWriter.For(format, terminal.Out);
        var isForPeople = format is null or OutputFormat.Table;
        foreach (var row in isForPeople ? rows[..^1] : rows)
        {
            writer.Write([.. row.Where(field => !isForPeople || LegFields.Contains(field.Name))]);
        }

        writer.Complete();
        if (isForPeople)
        {
            terminal.Out.WriteLine();
            RowWriter.WriteOne(format, terminal.Out, [.. rows[^1].Where(field => field.Name is not ("leg" or "warnings"))]);
        }

        terminal.Error.WriteLines(outcome.Warnings);
    }
}
