using System.CommandLine;
using CiiStream.Core;
using CiiStream.Storage.Influx;

namespace CiiStream.App.Commands;

/// <summary>The options of a command that can write to InfluxDB. The token is not one: a command line is public.</summary>
internal sealed class InfluxFlags
{
    private const string TokenVariable = "CIISTREAM_INFLUX_TOKEN";
    private const string TokenFileVariable = "CIISTREAM_INFLUX_TOKEN_FILE";
    private const int LongestToken = 8_192;

    private readonly Option<string> _url = new("--influx-url")
    {
        Description = $"Write to this InfluxDB 1.x or 2.x, as http://localhost:8086. The token comes from {TokenVariable}.",
    };

    private readonly Option<string> _bucket = new("--influx-bucket") { Description = "The bucket; on 1.x, the database." };
    private readonly Option<string> _org = new("--influx-org") { Description = "The organisation, on InfluxDB 2.x." };

    public IEnumerable<Option> Options => [_url, _bucket, _org];

    /// <summary>Null when the user named no server. Makes no request yet.</summary>
    public InfluxConnection? Open(ParseResult args, Terminal terminal) =>
        (Given(args.GetValue(_url)), Given(args.GetValue(_bucket)), Given(args.GetValue(_org))) switch
        {
            (null, null, null) => null,
            (null, _, _) => throw new InputException("--influx-url is missing. Give the server, as http://localhost:8086."),
            (_, null, _) => throw new InputException("--influx-bucket is missing. Name the bucket; on 1.x, the database."),
            var (url, bucket, org) => new(new InfluxTarget(url, bucket, org, Token(terminal))),
        };

    private static string? Token(Terminal terminal) =>
        (Given(terminal.Variable(TokenVariable)), Given(terminal.Variable(TokenFileVariable))) switch
        {
            (var token, null) => token,
            (null, var path) => ReadToken(path),
            _ => throw new InputException($"Both {TokenVariable} and {TokenFileVariable} are set. Unset one."),
        };

    // The path stays out of the messages, since it may be the token, put in the wrong variable.
    private static string ReadToken(string path)
    {
        try
        {
            using var file = new StreamReader(path);
            var text = new char[LongestToken + 1];
            var length = file.ReadBlock(text);
            return length <= LongestToken && Given(new(text, 0, length)) is { } token
                ? token
                : throw new InputException($"The file in {TokenFileVariable} is empty or too long. Put the token alone in it.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The file in {TokenFileVariable} cannot be read. Check its path and permissions.");
        }
    }

    private static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
