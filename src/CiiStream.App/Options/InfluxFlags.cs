using System.CommandLine;
using CiiStream.Core;
using CiiStream.Storage.Influx;

namespace CiiStream.App.Options;

/// <summary>The options for writing to InfluxDB. The token is not an option: other users can see a command line.</summary>
internal sealed class InfluxFlags
{
    private const string TokenVariable = "CIISTREAM_INFLUX_TOKEN";

    private readonly Option<string> _url = new("--influx-url")
    {
        Description = $"Write to this InfluxDB 1.x or 2.x, as http://localhost:8086. The token comes from {TokenVariable}.",
    };

    private readonly Option<string> _bucket = new("--influx-bucket") { Description = "The bucket; on 1.x, the database." };
    private readonly Option<string> _org = new("--influx-org") { Description = "The organisation, on InfluxDB 2.x." };

    public IEnumerable<Option> Options => [_url, _bucket, _org];

    /// <summary>Null when the user named no server. Makes no request yet.</summary>
    public InfluxConnection? Open(ParseResult args, Terminal terminal) =>
        (Secrets.TrimToNull(args.GetValue(_url)), Secrets.TrimToNull(args.GetValue(_bucket)),
            Secrets.TrimToNull(args.GetValue(_org))) switch
        {
            (null, null, null) => null,
            (null, _, _) => throw new InputException("--influx-url is missing. Give the server, as http://localhost:8086."),
            (_, null, _) => throw new InputException("--influx-bucket is missing. Name the bucket; on 1.x, the database."),
            var (url, bucket, org) => new(new InfluxTarget(url, bucket, org, terminal.Secret(TokenVariable))),
        };
}
