using System.Text;
using System.Text.Json.Nodes;
using CiiStream.Analysis.Formats;
using CiiStream.Core.Windows;
using CiiStream.Service.Ingest;
using CiiStream.Service.Queries;
using CiiStream.Service.Wiring;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CiiStream.Tests.Support;

/// <summary>The service without its HTTP, in this process. Dispose it and start another on the same folder to restart.</summary>
internal sealed class ServiceCore(IHost host, ServiceParts parts) : IAsyncDisposable
{
    public ServiceParts Parts => parts;

    public static async Task<ServiceCore> StartAsync(
        string folder, string fleetFile, Func<ServiceParts, ServiceParts>? alter = null, Action<IServiceCollection>? add = null)
    {
        var parts = new ServiceParts(FleetFile.Load(fleetFile), Store.Open(folder), TimeProvider.System);
        parts = alter?.Invoke(parts) ?? parts;
        var builder = Host.CreateEmptyApplicationBuilder(null);
        await builder.Services.AddPipelineAsync(parts);
        add?.Invoke(builder.Services);
        var host = builder.Build();
        await host.StartAsync();
        return new(host, parts);
    }

    public T Get<T>() where T : notnull => host.Services.GetRequiredService<T>();

    public Task<Receipt> SendAsync(string csv, string? ship = null, TimeRange? replaces = null) => Get<Intake>().AcceptAsync(
        new(parts.Fleet.Choose(ship), BatchFormat.Csv, Encoding.UTF8.GetBytes(csv), "test") { Replaces = replaces });

    public Task<Batch?> WithdrawAsync(Receipt receipt, string? ship = null) =>
        Get<Intake>().WithdrawAsync(parts.Fleet.Choose(ship), receipt.Batch!.Value);

    /// <summary>As <c>replay --format json</c> prints them.</summary>
    public async Task<JsonNode> WindowsAsync(Period period, string? ship = null)
    {
        var all = new TimeRange(DateTime.MinValue, DateTime.MaxValue);
        var (windows, _) = await Get<WindowQueries>().WindowsAsync(parts.Fleet.Choose(ship), period, all, int.MaxValue - 1);
        using var text = new StringWriter();
        var rows = RowWriter.For(OutputFormat.Json, text);
        windows.ForEach(rows.Write);
        rows.Complete();
        return JsonNode.Parse(text.ToString())!;
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
        parts.Store.Dispose();
        parts.Influx?.Dispose();
    }
}
