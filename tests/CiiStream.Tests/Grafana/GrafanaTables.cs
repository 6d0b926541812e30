using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Grafana;

/// <summary>Passes rows through <c>@grafana/data</c>, with <c>tests/grafana/tables.js</c>. For one caller at a time.</summary>
internal sealed class GrafanaTables : IDisposable
{
    private static readonly string Script = ProvisioningFiles.PathOf("tests/grafana/tables.js");
    private static readonly string Packages = ProvisioningFiles.PathOf(".servers/grafana/node_modules");

    private Process? _node;

    /// <summary>The text of each cell. Fails if the panel's queries do not end in one table.</summary>
    public async Task<Dictionary<string, string>[]> ShowAsync(GrafanaQueryClient viewer, JsonNode panel)
    {
        _node ??= Start();
        var results = await viewer.ShowAsync(panel);
        await _node.StandardInput.WriteLineAsync(JsonSerializer.Serialize(new { panel, results }));
        var answer = await _node.StandardOutput.ReadLineAsync();
        if (answer is null)
        {
            Assert.Fail(await _node.StandardError.ReadToEndAsync());
        }

        var tables = JsonSerializer.Deserialize<Dictionary<string, string>[][]>(answer)!;
        return tables.SingleOrDefault() ?? [];
    }

    public void Dispose()
    {
        _node?.Kill();
        _node?.Dispose();
    }

    private static Process Start()
    {
        var node = Server.Find("node");
        Assert.SkipWhen(
            node is null || !Directory.Exists(Packages),
            "This test needs Node.js and @grafana/data: run tests/run, which fetches them.");
        return Process.Start(new ProcessStartInfo(node!, [Script])
        {
            Environment = { ["NODE_PATH"] = Packages },
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        })!;
    }
}
