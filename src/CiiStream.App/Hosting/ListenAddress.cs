using System.Net;
using CiiStream.Core;
using CiiStream.Core.Text;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace CiiStream.App.Hosting;

/// <summary>One entry of <c>--urls</c>. Host names are refused: the web server would take them for every address.</summary>
internal sealed record ListenAddress(string Url, IPAddress? Ip, int Port)
{
    /// <summary>Whether only this machine can connect.</summary>
    public bool IsLoopback => Ip is null || IPAddress.IsLoopback(Ip);

    /// <exception cref="InputException">An entry is not an address that can be listened on.</exception>
    public static List<ListenAddress> ParseAll(string urls) =>
        [.. urls.Split([';', ' '], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("").Select(Parse)];

    public void AddTo(KestrelServerOptions server)
    {
        if (Ip is null)
        {
            server.ListenLocalhost(Port);
        }
        else if (Ip.Equals(IPAddress.IPv6Any))
        {
            server.ListenAnyIP(Port);
        }
        else
        {
            server.Listen(Ip, Port);
        }
    }

    private static ListenAddress Parse(string text)
    {
        var spelledOut = text.Replace("//*", "//[::]", StringComparison.Ordinal)
            .Replace("//+", "//[::]", StringComparison.Ordinal);
        if (!Uri.TryCreate(spelledOut, UriKind.Absolute, out var url) || url is not { PathAndQuery: "/", UserInfo: "" })
        {
            throw Refusal();
        }

        return url switch
        {
            // Kestrel cannot pick one free port for both loopback addresses, so port 0 listens on IPv4 only.
            { Scheme: "http", Host: "localhost" } => new(text, url.Port == 0 ? IPAddress.Loopback : null, url.Port),
            { Scheme: "http" } when IPAddress.TryParse(url.IdnHost, out var ip) => new(text, ip, url.Port),
            { Scheme: "https" } => throw Refusal("Listen on http://, and put a reverse proxy in front for HTTPS."),
            _ => throw Refusal(),
        };

        InputException Refusal(string remedy = "Give an IP address or localhost and a port, as http://127.0.0.1:8080.") =>
            new($"--urls cannot be {Vocabulary.Quote(text)}. {remedy}");
    }
}
