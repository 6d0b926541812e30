using CiiStream.Service.Inputs;
using CiiStream.Service.Wiring;
using CiiStream.Sources.Mqtt;
using CiiStream.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace CiiStream.Tests.Service.Inputs;

public sealed class MqttTests(MosquittoServer broker) : InputTestBase, IClassFixture<MosquittoServer>
{
    private readonly string _root = $"{Guid.NewGuid():N}";

    [Fact]
    public async Task Bad_messages_hold_up_no_others()
    {
        await using var service = await SubscribedAsync();
        var rows = Hours(5);

        // More than the broker sends without an acknowledgement.
        await broker.PublishAsync($"{_root}/nobody", Enumerable.Repeat(Json(rows[0]), broker.MostInFlight + 1));
        await broker.PublishAsync($"{_root}/aurora", [[1, 2, 3], Packed(Csv(rows))[..^14], Packed(new string('\n', 33 << 20))]);
        await broker.PublishAsync($"{_root}/aurora", "{\"Time\":", "");
        await broker.PublishAsync($"{_root}/aurora", Csv(rows[0]), Json(rows[1]), $"{Json(rows[2])}\n{Json(rows[3])}");
        await broker.PublishAsync($"{_root}/aurora", [Packed($"[{Json(rows[4])}]")]);

        await Eventually.HoldsAsync(() => FuelAsync(service).Result == 4);
        Assert.Equal(broker.MostInFlight + 4, service.Get<MqttInput>().Dropped);
        Assert.Equal(5, Journalled(service));
    }

    [Fact]
    public async Task Message_that_a_full_disk_refused_comes_again()
    {
        await using (var full = await SubscribedAsync())
        {
            await full.Parts.Store.WriteAsync(db => db.Integer("PRAGMA max_page_count = 1"));
            var noise = Convert.ToHexString(System.Security.Cryptography.RandomNumberGenerator.GetBytes(20_000));
            await broker.PublishAsync($"{_root}/aurora", $"{Header},{noise}\n{Hours(1, ",")[0]}");

            await Eventually.HoldsAsync(() => full.Get<MqttInput>().Trouble?.Contains("disk is full") is true);
            Assert.Equal(0, Journalled(full));
        }

        await using var roomy = await SubscribedAsync();
        await Eventually.HoldsAsync(() => Journalled(roomy) == 1);
    }

    [Fact]
    public async Task Subscription_that_overflows_leaves_the_rest_with_the_broker()
    {
        await using var eager = new MosquittoServer { MostInFlight = 0 };
        await eager.StartAsync();
        var (session, stop) = (new Broker(eager.MqttUrl, null).SessionOf("slow"), TestContext.Current.CancellationToken);
        const int Size = 1_000;
        List<byte> seen = [];
        using (var first = new Subscription(8 * Size))
        {
            await first.OpenAsync(session, "log", stop);
            await eager.PublishAsync("log", Enumerable.Range(0, 12).Select(i => (byte[])[(byte)i, .. new byte[Size - 1]]));
            await Eventually.HoldsAsync(() => first.HasEnded);
            await DrainAsync(first, int.MaxValue);
            await first.CloseAsync(stop);
        }

        Assert.Equal(9, seen.Count);
        using var second = new Subscription(8 * Size);
        await second.OpenAsync(session, "log", stop);
        await DrainAsync(second, 12);
        Assert.Equal(Enumerable.Range(0, 12).Select(i => (byte)i), seen);

        async Task DrainAsync(Subscription subscription, int until)
        {
            while (seen.Count < until && await subscription.TakeAsync(stop) is { Count: > 0 } messages)
            {
                seen.AddRange(messages.Select(message => message.Payload[0]));
                await Task.WhenAll(messages.Select(message => message.AcknowledgeAsync(stop)));
            }
        }
    }

    [Theory]
    [InlineData("127.0.0.1", false, MosquittoServer.Password, "--mqtt-ca")]
    [InlineData("localhost", true, MosquittoServer.Password, "certificate names this host")]
    [InlineData("127.0.0.1", true, "wrong", "refused the connection (NotAuthorized)")]
    public async Task Wrong_certificate_or_password_fails(string host, bool trusts, string password, string why)
    {
        _ = broker.Port;
        var secure = new Broker($"mqtts://{host}:{broker.TlsPort}", trusts ? broker.AuthorityFile : null)
        {
            User = MosquittoServer.User,
            Password = password,
        };
        using var subscription = new Subscription();

        var failure = await Assert.ThrowsAsync<BrokerException>(
            () => subscription.OpenAsync(secure.SessionOf(_root), "x", default));

        Assert.Contains(why, failure.Message);
    }

    [Fact]
    public async Task Service_signs_in_over_tls_and_logs_neither_password_nor_flood()
    {
        _ = broker.Port;
        await using var service = new ServiceProcess(
            "serve", "--fleet", FleetPath, "--data", Data, "--mqtt-url", $"mqtts://127.0.0.1:{broker.TlsPort}",
            "--mqtt-ca", broker.AuthorityFile, "--mqtt-user", MosquittoServer.User, "--mqtt-topic", $"{_root}/{{ship}}");
        service.Environment["CIISTREAM_MQTT_PASSWORD_FILE"] = Scratch.Write("password", $"{MosquittoServer.Password}\n");
        await service.StartAsync();
        await Eventually.HoldsAsync(() => service.Error.Contains("Subscribed"));

        await broker.PublishAsync($"{_root}/nobody", Hours(100).Select(Json));
        await broker.PublishAsync($"{_root}/boreas", Csv(Hours(4)));

        await Eventually.HoldsAsync(() => service.WindowsAsync("boreas", "year").Result.Count > 0);
        Assert.Equal(3, (await service.WindowsAsync("boreas", "year"))[0].Number("fuel_t"), 9);
        Assert.Equal(0, await service.StopAsync());
        Assert.InRange(service.Error.Split('\n').Count(line => line.Contains("/nobody: the fleet file has no ship")), 1, 10);
        Assert.DoesNotContain(MosquittoServer.Password, service.Error);
    }

    [Theory]
    [InlineData("--mqtt-url must be", "--mqtt-url", "mqtt://me:hunter2@127.0.0.1:1")]
    [InlineData("one whole level", "--mqtt-url", "mqtt://127.0.0.1:1", "--mqtt-topic", "ships/#")]
    [InlineData("--mqtt-ca is for TLS", "--mqtt-url", "mqtt://127.0.0.1:1", "--mqtt-ca", "ca.pem")]
    [InlineData("--mqtt-user needs --mqtt-url", "--mqtt-user", "me")]
    [InlineData("no such folder", "--watch", "nowhere")]
    public void Wrong_flag_is_refused_before_the_start(string why, params string[] flags)
    {
        var refusal = CliRunner.Refusal(["serve", "--fleet", FleetPath, "--data", Data, .. flags]);

        Assert.Contains(why, refusal);
        Assert.DoesNotContain("hunter2", refusal);
    }

    private async Task<ServiceCore> SubscribedAsync()
    {
        var settings = new MqttSettings(new(broker.MqttUrl, null), new($"{_root}/{{ship}}"), null);
        var service = await ServiceCore.StartAsync(
            Data, FleetPath, add: all => all.AddWorker(parts => ActivatorUtilities.CreateInstance<MqttInput>(parts, settings)));
        await Eventually.HoldsAsync(() => service.Get<MqttInput>().Trouble is null);
        return service;
    }
}
