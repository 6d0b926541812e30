using System.Security.Cryptography;
using System.Text;
using MQTTnet;
using MQTTnet.Protocol;

namespace CiiStream.Tests.Support;

/// <summary>Mosquitto, set up as docs/inputs.md advises. Its second port needs TLS and a password.</summary>
public sealed class MosquittoServer() : Server("mosquitto")
{
    public const string User = "fleet";
    public const string Password = "mqtt-secret";

    /// <summary>0 lets the broker send without waiting for acknowledgements.</summary>
    public int MostInFlight { get; init; } = 200;

    public string MqttUrl => $"mqtt://127.0.0.1:{Port}";

    public int TlsPort { get; } = FreePort();

    /// <summary>The authority that signed the certificate, which is for 127.0.0.1 alone.</summary>
    public string AuthorityFile => PathOf("ca.pem");

    public Task PublishAsync(string topic, params IEnumerable<string> payloads) =>
        PublishAsync(topic, payloads.Select(Encoding.UTF8.GetBytes));

    /// <summary>Ends when the broker has acknowledged them all.</summary>
    public async Task PublishAsync(string topic, IEnumerable<byte[]> payloads)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", Port).Build());
        foreach (var payload in payloads)
        {
            Assert.True((await client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce)).IsSuccess);
        }
    }

    protected override IEnumerable<string> Configure(int port)
    {
        if (!File.Exists(AuthorityFile))
        {
            LoopbackCertificates.WriteTo(Folder);
        }

        var salt = RandomNumberGenerator.GetBytes(12);
        var hash = SHA512.HashData([.. Encoding.UTF8.GetBytes(Password), .. salt]);
        File.WriteAllText(PathOf("users"), $"{User}:$6${Convert.ToBase64String(salt)}${Convert.ToBase64String(hash)}\n");
        File.WriteAllText(PathOf("mosquitto.conf"), $"""
            per_listener_settings true
            user {Environment.UserName}
            persistence true
            persistence_location {Folder}/
            max_queued_messages 0
            max_inflight_messages {MostInFlight}
            set_tcp_nodelay true
            listener {TlsPort} 127.0.0.1
            certfile {PathOf("server.pem")}
            keyfile {PathOf("server.key")}
            password_file {PathOf("users")}
            listener {port} 127.0.0.1
            allow_anonymous true

            """);
        return ["-c", PathOf("mosquitto.conf")];
    }

    private string PathOf(string name) => Path.Combine(Folder, name);
}
