using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CiiStream.Tests.Support;

/// <summary>A server that takes the writes of InfluxDB 2.x, which Debian does not ship. It stores numbers only.</summary>
public sealed class VictoriaMetricsServer() : Server("victoria-metrics")
{
    /// <summary>One ship's values of a field, oldest first. Waits for <paramref name="count"/>, as writes show late.</summary>
    public async Task<IReadOnlyList<(DateTime Time, double Value)>> ReadAsync(
        string measurement, string field, string ship, int count)
    {
        var selector = Uri.EscapeDataString($"{measurement}_{field}");
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50))
        {
            await Http.GetStringAsync($"{Url}/internal/force_flush");
            var export = await Http.GetStringAsync($"{Url}/api/v1/export?match[]={selector}");
            var samples = export.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonNode.Parse(line)!)
                .Where(series => series["metric"].Text("ship") == ship)
                .SelectMany(series => series["timestamps"]!.AsArray().Zip(
                    series["values"]!.AsArray(),
                    (time, value) => (DateTime.UnixEpoch.AddMilliseconds((long)time!), (double)value!)))
                .Order()
                .ToList();
            if (samples.Count >= count || waited.Elapsed > TimeSpan.FromSeconds(20))
            {
                return samples;
            }
        }
    }

    protected override IEnumerable<string> Configure(int port) =>
        [$"-httpListenAddr=127.0.0.1:{port}", $"-storageDataPath={Path.Combine(Folder, "data")}", "-retentionPeriod=100y"];
}
