using System.CommandLine;
using CiiStream.App.Hosting;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Commands;

/// <summary>The options that <c>serve</c> and <c>demo</c> share.</summary>
internal sealed class ServiceFlags
{
    private const string UsualUrl = "http://127.0.0.1:8080";
    private const int MostDays = 36_500;

    private static readonly Retention Usual = new();

    private readonly Option<string> _urls = new("--urls")
    {
        Description = $"Where to listen; several with ; between. Port 0 takes a free one. Default: {UsualUrl}.",
    };

    private readonly Option<string> _models = new("--models") { Description = "A folder of ONNX models that score each day." };
    private readonly InfluxFlags _influx = new();

    private readonly Option<int?> _journalDays =
        Flags.Integer("--keep-journal-days", $"Keep raw batches and hour windows. Default: {Usual.Journal.Days}.", 1, MostDays);

    private readonly Option<int?> _minuteDays =
        Flags.Integer("--keep-minutes-days", $"Keep minute windows. Default: {Usual.Minutes.Days}.", 1, MostDays);

    public IEnumerable<Option> Options => [_urls, _models, .. _influx.Options, _journalDays, _minuteDays];

    /// <summary>Checks the options. Nothing listens yet.</summary>
    public ServiceHost Host(ParseResult args, Terminal terminal, string? usualModels = null) => new(terminal)
    {
        Addresses = ListenAddress.ParseAll(args.GetValue(_urls) ?? UsualUrl),
        Models = args.GetValue(_models) ?? usualModels,
        Retention = new()
        {
            Journal = TimeSpan.FromDays(args.GetValue(_journalDays) ?? Usual.Journal.Days),
            Minutes = TimeSpan.FromDays(args.GetValue(_minuteDays) ?? Usual.Minutes.Days),
        },
        Influx = _influx.Open(args, terminal),
    };
}
