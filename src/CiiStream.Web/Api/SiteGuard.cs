using System.Net;
using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Web.Api;

/// <summary>Refuses requests from other sites' pages, which can reach loopback through the user's browser.</summary>
internal sealed class SiteGuard
{
    private readonly List<HostString> _allowed;
    private readonly bool _answersToAnyName;

    /// <param name="allowedHosts">The service's other names, such as a reverse proxy's, with commas between.</param>
    /// <param name="isLoopback">If not, there is a token, which no foreign page has, and the machine's names are unknown.</param>
    /// <exception cref="InputException">An entry is not a host name.</exception>
    public SiteGuard(string? allowedHosts, bool isLoopback)
    {
        _allowed = [.. (allowedHosts ?? "").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).Select(Parse)];
        _answersToAnyName = !isLoopback && _allowed.Count == 0;
    }

    public Task CheckAsync(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        var headers = http.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "SAMEORIGIN";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // A site that points its own name at this machine (DNS rebinding) is same-origin to the browser. Only Host shows it.
        if (!AnswersTo(request.Host.Host))
        {
            throw new Problem(403, $"This service is not called {Vocabulary.Quote(request.Host.Host)}. "
                + "Use localhost, or start it with that name in --allowed-hosts.");
        }

        return IsFromAnotherSite(request)
            ? throw new Problem(403, "A page of another site may not use this service. "
                + "If the page is the service's own behind a reverse proxy, name the proxy in --allowed-hosts.")
            : next(http);
    }

    private static HostString Parse(string name) =>
        Uri.TryCreate($"http://{name}", UriKind.Absolute, out var url) && url is { PathAndQuery: "/", UserInfo: "" }
            ? new(name.TrimEnd('/'))
            : throw new InputException($"--allowed-hosts cannot hold {Vocabulary.Quote(name)}. "
                + "Give names as the browser shows them, such as cii.example.com or cii.example.com:8443.");

    private static bool Same(string? a, string? b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    private bool AnswersTo(string host) => _answersToAnyName
        || Same(host, "localhost")
        || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip))
        || _allowed.Exists(each => Same(each.Host, host));

    private bool IsFromAnotherSite(HttpRequest request)
    {
        if (request.Headers.Origin.Count > 0)
        {
            return !Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin)
                || !_allowed.Append(request.Host).Any(own => Same(own.Host, origin.Host)
                    && (own.Port is { } port ? port == origin.Port : origin.IsDefaultPort));
        }

        // Scripts, images and frames are fetched without an Origin. Following a link is harmless.
        var isLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        return request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site" && !isLink;
    }
}
