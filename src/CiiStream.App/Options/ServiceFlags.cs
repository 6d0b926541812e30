using System.CommandLine;
using CiiStream.App.Hosting;
using CiiStream.Storage.Sqlite;
using CiiStream.Web.Api;

namespace CiiStream.App.Options;

/// <summary>The options that <c>serve</c> and <c>demo</c> share.</summary>
internal sealed class ServiceFlags
{
    private const string DefaultUrl = "http://127.0.0.1:8080";
    private const int MaxDays = 36_500;
    private const int MaxShipTokensLength = 8_000_000;

    private static readonly Retention Defaults = new();

    private readonly Option<string> _urls = new("--urls")
    {
        Description = $"Where to listen; several with ; between. Port 0 takes a free one. Default: {DefaultUrl}.",
    };

    private readonly Option<string> _allowedHosts = new("--allowed-hosts")
    {
        Description = "Names besides localhost by which the service is reached, such as a reverse proxy's, with commas between.",
    };

    private readonly Option<string> _models = new("--models") { Description = "A folder of ONNX models that score each day." };
    private readonly WeatherFlag _weather = new();
    private readonly InfluxFlags _influx = new();
    private readonly ReceiverFlags _receivers = new();

    private readonly Option<int?> _journalDays =
        Flags.Integer("--keep-journal-days", $"Keep raw batches and hour windows. Default: {Defaults.Journal.Days}.", 1, MaxDays);

    private readonly Option<int?> _minuteDays =
        Flags.Integer("--keep-minutes-days", $"Keep minute windows. Default: {Defaults.Minutes.Days}.", 1, MaxDays);

    private readonly Option<Verbosity?> _logLevel =
        Flags.Choice<Verbosity>("--log-level", "The least that is logged. Default: info.");

    private readonly Option<LogFormat?> _logFormat =
        Flags.Choice<LogFormat>("--log-format", "Default: text on a terminal, else json.");

    private enum Verbosity
    {
        Debug = LogLevel.Debug,
        Info = LogLevel.Information,
        Warning = LogLevel.Warning,
        Error = LogLevel.Error,
    }

    public IEnumerable<Option> Options =>
    [
        _urls, _allowedHosts, _models, _weather, .. _influx.Options, .. _receivers.Options, _journalDays, _minuteDays,
        _logLevel, _logFormat,
    ];

    /// <summary>Checks the options. Nothing listens yet.</summary>
    public ServiceHost Host(ParseResult args, Terminal terminal, string? defaultModels = null)
    {
        var addresses = ListenAddress.ParseAll(args.GetValue(_urls) ?? DefaultUrl);
        return new(terminal)
        {
            Addresses = addresses,
            Sites = new(args.GetValue(_allowedHosts), addresses.TrueForAll(address => address.IsLoopback)),
            TokensFor = fleet => new(
                fleet,
                terminal.Secret(Tokens.WriteVariable),
                terminal.Secret(Tokens.ReadVariable),
                terminal.Secret(Tokens.ShipsVariable, MaxShipTokensLength)),
            Models = args.GetValue(_models) ?? defaultModels,
            Weather = args.GetValue(_weather) ?? [],
            Retention = new()
            {
                Journal = TimeSpan.FromDays(args.GetValue(_journalDays) ?? Defaults.Journal.Days),
                Minutes = TimeSpan.FromDays(args.GetValue(_minuteDays) ?? Defaults.Minutes.Days),
            },
            Log = (
                (LogLevel)(args.GetValue(_logLevel) ?? Verbosity.Info),
                args.GetValue(_logFormat) ?? (terminal.IsInteractive ? LogFormat.Text : LogFormat.Json)),
            Audience = _receivers.Read(args, terminal),
            Influx = _influx.Open(args, terminal),
        };
    }
}
