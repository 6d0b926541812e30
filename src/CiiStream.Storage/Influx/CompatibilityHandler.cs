using System.Web;

namespace CiiStream.Storage.Influx;

/// <summary>Lets the 2.x client write to InfluxDB 1.x, which has another path and takes only basic authentication.</summary>
internal sealed class CompatibilityHandler(InfluxTarget target, HttpMessageHandler inner) : DelegatingHandler(inner)
{
    public bool IsVersion1 { get; set; }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (IsVersion1)
        {
            request.Headers.Authorization = target.BasicCredentials is { } credentials ? new("Basic", credentials) : null;
            if (request.RequestUri!.AbsolutePath.EndsWith("/api/v2/write", StringComparison.Ordinal))
            {
                request.RequestUri = new(target.Url, $"write?db={HttpUtility.UrlEncode(target.Bucket)}&precision=s");
            }
        }

        var answer = await base.SendAsync(request, cancellationToken);

        // The client throws when a proxy gives this as a date. Callers choose their own retry delays.
        answer.Headers.Remove("Retry-After");
        return answer;
    }
}
