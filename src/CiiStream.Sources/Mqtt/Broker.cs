using System.Security.Cryptography.X509Certificates;
using CiiStream.Core;
using MQTTnet;
using MQTTnet.Formatter;

namespace CiiStream.Sources.Mqtt;

/// <summary>An MQTT broker and its credentials. <see cref="ToString"/> gives the address and no secret.</summary>
internal sealed class Broker
{
    private readonly string _host;
    private readonly int _port;
    private readonly bool _usesTls;
    private readonly X509Certificate2Collection? _authorities;

    /// <exception cref="InputException">The URL is no broker's, or the file holds no certificate.</exception>
    public Broker(string url, string? authorityFile)
    {
        // The URL stays out of the message, since it may hold a password.
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "mqtt" or "mqtts", Host.Length: > 0, UserInfo: "", PathAndQuery: "" or "/", Fragment: "" })
        {
            throw new InputException("--mqtt-url must be mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS. Give the user with "
                + "--mqtt-user, the password in CIISTREAM_MQTT_PASSWORD and the topic with --mqtt-topic.");
        }

        _host = uri.IdnHost;
        _usesTls = uri.Scheme is "mqtts";
        var defaultPort = _usesTls ? 8883 : 1883;
        _port = uri.Port > 0 ? uri.Port : defaultPort;
        if (authorityFile is not null && !_usesTls)
        {
            throw new InputException("--mqtt-ca is for TLS. Start --mqtt-url with mqtts://.");
        }

        _authorities = authorityFile is null ? null : AuthorityFile.Read(authorityFile, "--mqtt-ca");
    }

    public string? User { get; init; }

    public string? Password { private get; init; }

    /// <summary>Options for a persistent session, which the broker keeps while the client is disconnected.</summary>
    public MqttClientOptions SessionOf(string clientId)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(_host, _port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId(clientId)
            .WithCleanSession(false)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(30))
            .WithTimeout(TimeSpan.FromSeconds(30))
            .WithTlsOptions(tls =>
            {
                // Revocation lists would be fetched from hosts that the user did not name.
                tls.UseTls(_usesTls).WithTargetHost(_host).WithRevocationMode(X509RevocationMode.NoCheck);
                if (_authorities is not null)
                {
                    tls.WithTrustChain(_authorities);
                }
            });
        var session = (User is null ? options : options.WithCredentials(User, Password)).Build();

        // MQTTnet's default socket buffers of 8 kB would limit the data per round trip.
        ((MqttClientTcpOptions)session.ChannelOptions).BufferSize = 1024 * 1024;
        return session;
    }

    public override string ToString() => $"{(_usesTls ? "mqtts" : "mqtt")}://{_host}:{_port}";
}
