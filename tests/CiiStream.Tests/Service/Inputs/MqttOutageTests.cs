using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service.Inputs;

public sealed class MqttOutageTests(MosquittoServer broker, InfluxServer influx)
    : InputTestBase, IClassFixture<MosquittoServer>, IClassFixture<InfluxServer>
{
    [Fact]
    public async Task Restarts_of_broker_service_and_influxdb_in_mid_stream_lose_nothing()
    {
        var (random, database) = (new Random(3), InfluxServer.NewDatabaseName());
        string[] rows = [.. Enumerable.Range(0, 1_800).Select(minute =>
            $"{new DateTime(2024, 3, 5).AddMinutes(minute):s}Z,{random.Next(9, 14)},1.{random.Next(100)}")];
        var parts = new Queue<string[]>(rows.Chunk(300));
        await influx.QueryAsync("", $"CREATE DATABASE {database}");
        await using var service = await ServiceProcess.ServeAsync(
            FleetPath, Data, "--mqtt-url", broker.MqttUrl, "--influx-url", influx.Url, "--influx-bucket", database);
        await Eventually.HoldsAsync(() => !IsMqttFailing());

        await PublishAsync();
        await broker.ShutDownAsync();
        await Eventually.HoldsAsync(IsMqttFailing);
        await broker.StartAsync();
        await PublishAsync();
        await Eventually.HoldsAsync(() => !IsMqttFailing());
        await PublishAsync();
        await service.KillAsync();
        await PublishAsync();
        await broker.ShutDownAsync();
        await service.StartAsync();
        await influx.StopAsync();
        await broker.StartAsync();
        await PublishAsync();
        await influx.StartAsync();
        await PublishAsync();

        var minutes = Replayed("minute");
        await Eventually.HoldsAsync(() => JsonNode.DeepEquals(Replayed("year"), service.WindowsAsync("aurora", "year").Result));
        Assert.Equal(Replayed("hour").ToJsonString(), (await service.WindowsAsync("aurora", "hour")).ToJsonString());
        Assert.Equal(Replayed("day").ToJsonString(), (await service.WindowsAsync("aurora", "day")).ToJsonString());
        Assert.Equal(rows.Length - 1, minutes.Count);
        await Eventually.HoldsAsync(() => IsStored("cii_minute", minutes) && IsStored("cii_day", Replayed("day")));

        Task PublishAsync() => broker.PublishAsync("ciistream/aurora/readings", parts.Dequeue().Select(row => Csv(row)));

        JsonArray Replayed(string window) => CliRunner.Json(Replay(Log(rows), "--window", window)).AsArray();

        bool IsMqttFailing() => service.GetAsync("/healthz").Result["failing"]!.AsArray().GetValues<string>().Contains("mqtt");

        bool IsStored(string measurement, JsonArray windows) =>
            influx.QueryAsync(database, $"SELECT fuel_t, distance_nm FROM {measurement}").Result
                .Select(point => (point.Text("time"), point.Number("fuel_t"), point.Number("distance_nm")))
                .SequenceEqual(windows.Select(each => (each.Text("start"), each.Number("fuel_t"), each.Number("distance_nm"))));
    }
}
