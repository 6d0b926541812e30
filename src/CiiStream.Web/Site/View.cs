using System.Security.Cryptography;
using System.Text;
using CiiStream.Analysis.Markup;
using CiiStream.Web.Api;

namespace CiiStream.Web.Site;

/// <summary>The entries of the menu.</summary>
internal enum Menu
{
    None,
    Fleet,
    Plan,
    Predict,
    Import,
    Models,
}

/// <summary>A page's own part, which is sent inside the <see cref="PageLayout"/>.</summary>
internal sealed record View(string Title, Menu Menu, Html Body) : IResult
{
    // Even if some text were left unescaped, it could neither run nor call another host.
    private const string Policy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; form-action 'self'; base-uri 'none'; frame-ancestors 'self'";

    /// <summary>The browser fetches it again every few seconds.</summary>
    public bool IsLive { get; init; }

    public bool HasCharts { get; init; }

    /// <summary>The id of the ship that the menu's other pages open with.</summary>
    public string? Ship { get; init; }

    public int Status { get; init; } = StatusCodes.Status200OK;

    public static View Of(Problem problem)
    {
        var title = problem.Status switch { 404 => "Not found", 403 => "Not allowed", _ => "That did not work" };
        return new(title, Menu.None, Html.Of($"""
            <section class="card narrow" role="alert">
              <h1>{title}</h1><p>{problem.Message}</p><p><a href="/">Back to the fleet</a></p>
            </section>
            """))
        {
            Status = problem.Status,
        };
    }

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var page = httpContext.RequestServices.GetRequiredService<PageLayout>().Render(this, httpContext.Request);
        var bytes = Encoding.UTF8.GetBytes(page.ToString());
        var response = httpContext.Response;
        response.StatusCode = Status;
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.CacheControl = "private, no-cache";

        // A live page that has not changed costs a ship's link a few bytes.
        var version = IsLive ? $"\"{Convert.ToHexString(SHA256.HashData(bytes), 0, 12)}\"" : null;
        return Results.Bytes(bytes, "text/html; charset=utf-8", entityTag: version is null ? null : new(version))
            .ExecuteAsync(httpContext);
    }
}
