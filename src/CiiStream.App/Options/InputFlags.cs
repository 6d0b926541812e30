using System.CommandLine;
using CiiStream.Core;
using CiiStream.Service;
using CiiStream.Service.Inputs;
using CiiStream.Service.Wiring;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Mqtt;

namespace CiiStream.App.Options;

/// <summary>The options of the inputs that the service fetches from: a broker, a folder and NMEA sockets.</summary>
internal sealed class InputFlags
{
    private const string PasswordVariable = "CIISTREAM_MQTT_PASSWORD";
    private const double DefaultSettleSeconds = 30;

    private readonly Option<string> _url = new("--mqtt-url") { Description = "The broker: mqtt://HOST or mqtts://HOST." };
    private readonly Option<string> _topic = new("--mqtt-topic") { Description = $"Default: {ShipTopic.Default}." };
    private readonly Option<string> _user = new("--mqtt-user") { Description = $"The password comes from {PasswordVariable}." };
    private readonly Option<string> _authority = new("--mqtt-ca") { Description = "Trust this PEM file, and not the system's." };
    private readonly Option<string> _client = new("--mqtt-client-id") { Description = "Default: one kept in the store." };
    private readonly Option<string> _watch = new("--watch") { Description = "Read the logs that appear or grow in this folder." };

    private readonly Option<double?> _settle = Flags.Number(
        "--watch-settle", $"A file unchanged for so many seconds is finished. Default: {DefaultSettleSeconds}.", 1, 86_400);

    private readonly Dictionary<NmeaLink, Option<string[]>> _nmea = new()
    {
        [NmeaLink.Tcp] = new("--nmea-tcp") { Description = "Listen for NMEA on [SHIP=][IP:]PORT. Default IP: 127.0.0.1." },
        [NmeaLink.Udp] = new("--nmea-udp") { Description = "The same, for datagrams." },
        [NmeaLink.Connect] = new("--nmea-connect") { Description = "Fetch NMEA over TCP from [SHIP=]HOST:PORT." },
    };

    public IEnumerable<Option> Options => [_url, _topic, _user, _authority, _client, _watch, _settle, .. _nmea.Values];

    /// <summary>Adds the inputs that the user named. Connects to nothing yet.</summary>
    public void AddTo(IServiceCollection services, ParseResult args, Terminal terminal, Fleet fleet)
    {
        List<NmeaPort> ports = [.. _nmea.SelectMany(flag => args.GetValue(flag.Value) ?? [],
            (flag, text) => NmeaPort.Parse(flag.Key, text, fleet))];
        if (ports is not [])
        {
            services.AddWorker(all => ActivatorUtilities.CreateInstance<NmeaInput>(all, new NmeaSettings(ports)))
                .AddSingleton(all => new HealthCheck("nmea", () => all.GetRequiredService<NmeaInput>().IsHealthy));
        }

        if (Mqtt(args, terminal) is { } mqtt)
        {
            services.AddWorker(all => ActivatorUtilities.CreateInstance<MqttInput>(all, mqtt))
                .AddSingleton(all => new HealthCheck("mqtt", () => all.GetRequiredService<MqttInput>().Trouble is null));
        }

        if (Watch(args) is { } watch)
        {
            services.AddWorker(all => ActivatorUtilities.CreateInstance<FolderInput>(all, watch))
                .AddSingleton(all => new HealthCheck("watch", () => all.GetRequiredService<FolderInput>().Trouble is null));
        }
    }

    private MqttSettings? Mqtt(ParseResult args, Terminal terminal)
    {
        if (args.GetValue(_url) is not { } url)
        {
            Option<string>[] others = [_topic, _user, _authority, _client];
            if (others.FirstOrDefault(each => args.GetValue(each) is not null) is { } given)
            {
                throw new InputException($"{given.Name} needs --mqtt-url. Give the broker, as mqtt://localhost:1883.");
            }

            return null;
        }

        var user = args.GetValue(_user);
        var password = terminal.Secret(PasswordVariable);
        var broker = new Broker(url, args.GetValue(_authority)) { User = user, Password = password };
        if (password is not null && user is null)
        {
            throw new InputException($"{PasswordVariable} needs a user. Give --mqtt-user.");
        }

        return new(broker, new(args.GetValue(_topic) ?? ShipTopic.Default), args.GetValue(_client));
    }

    private WatchSettings? Watch(ParseResult args) => (args.GetValue(_watch), args.GetValue(_settle)) switch
    {
        (null, null) => null,
        (null, _) => throw new InputException("--watch-settle needs --watch. Name the folder."),
        var (folder, _) when !Directory.Exists(folder) =>
            throw new InputException($"{folder}: there is no such folder. Create it, or mend --watch."),
        var (folder, settle) => new(Path.GetFullPath(folder), TimeSpan.FromSeconds(settle ?? DefaultSettleSeconds)),
    };
}
