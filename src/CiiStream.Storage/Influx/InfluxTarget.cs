using System.Text;
using CiiStream.Core;

namespace CiiStream.Storage.Influx;

/// <summary>The server, bucket and credentials to write with. It is not a record, since that would print the token.</summary>
internal sealed class InfluxTarget
{
    /// <param name="url">The server, with the path of a reverse proxy if there is one.</param>
    /// <param name="bucket">The bucket of 2.x, or the database of 1.x.</param>
    /// <param name="org">The organisation of 2.x.</param>
    /// <param name="token">The API token of 2.x, or <c>user:password</c> for 1.x.</param>
    public InfluxTarget(string url, string bucket, string? org = null, string? token = null)
    {
        // A refused address is never repeated, since it may hold a password.
        if (url.AsSpan().ContainsAny("@?#"))
        {
            throw new InputException("--influx-url cannot hold credentials or a query. Give the server alone, as "
                + "http://localhost:8086, and put the token, or user:password for InfluxDB 1.x, in CIISTREAM_INFLUX_TOKEN.");
        }

        if (!Uri.TryCreate(url.Trim().TrimEnd('/') + "/", UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
        {
            throw new InputException("--influx-url is not an http or https address. Give one such as http://localhost:8086.");
        }

        if (token?.Any(char.IsControl) is true)
        {
            throw new InputException("The InfluxDB token has a line break or other control character. Give the token alone.");
        }

        Url = uri;
        Bucket = bucket;
        Org = org;
        Token = token;
        Gzip = !uri.IsLoopback;
    }

    /// <summary>Ends with a slash.</summary>
    public Uri Url { get; }

    public string Bucket { get; }

    public string? Org { get; }

    public string? Token { get; }

    /// <summary>By default only to another machine: on this one it costs more time than it saves.</summary>
    public bool Gzip { get; init; }

    /// <summary>The token as basic authentication carries it.</summary>
    public string? BasicCredentials => Token is null ? null : Convert.ToBase64String(Encoding.UTF8.GetBytes(Token));

    /// <summary>Removes the credentials from a server's text. A proxy's error page may repeat the request's headers.</summary>
    public string Redact(string text) => string.IsNullOrEmpty(Token)
        ? text
        : text.Replace(BasicCredentials!, "***", StringComparison.Ordinal).Replace(Token, "***", StringComparison.Ordinal);

    public override string ToString() => $"InfluxDB at {Url.AbsoluteUri.TrimEnd('/')}";
}
