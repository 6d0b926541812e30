using System.Globalization;
using DuckDB.NET.Data;
using nietras.SeparatedValues;

namespace CiiStream.Benchmarks.Peers;

/// <summary>What else could read the logs. Each runs in a process of its own, as <c>replay</c> does.</summary>
internal static class Peer
{
    private static string Folder => Path.Combine(AppContext.BaseDirectory, "Peers");

    public static Task<ProcessMeasurement> DuckDbAsync(string[] logs) =>
        ProcessMeasurement.RunAsync(Environment.ProcessPath!, [nameof(Query), .. logs]);

    public static Task<ProcessMeasurement> ParsingAsync(string[] logs) =>
        ProcessMeasurement.RunAsync(Environment.ProcessPath!, [nameof(Parse), .. logs]);

    public static Task<ProcessMeasurement> PandasAsync(string[] logs) =>
        ProcessMeasurement.RunAsync(
            Environment.GetEnvironmentVariable("PYTHON") ?? "python3", [Path.Combine(Folder, "days.py"), .. logs]);

    public static void Query(string[] logs)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = File.ReadAllText(Path.Combine(Folder, "days.sql"))
            .Replace("$logs", $"['{string.Join("', '", logs)}']", StringComparison.Ordinal);
        using var days = command.ExecuteReader();
        using var text = new StreamWriter(Console.OpenStandardOutput());
        var columns = Enumerable.Range(0, days.FieldCount).ToList();
        text.WriteLine(string.Join(',', columns.Select(days.GetName)));
        while (days.Read())
        {
            text.WriteLine(
                string.Join(',', columns.Select(i => Convert.ToString(days.GetValue(i), CultureInfo.InvariantCulture))));
        }
    }

    /// <summary>Every number, on every core, and nothing done with them.</summary>
    public static void Parse(string[] logs) => Console.WriteLine(logs.AsParallel().Sum(log =>
    {
        using var rows = Sep.Reader().FromFile(log);
        var total = 0.0;
        foreach (var row in rows)
        {
            for (var column = 1; column < row.ColCount; column++)
            {
                total += row[column].TryParse<double>() ?? 0;
            }
        }

        return total;
    }));
}
