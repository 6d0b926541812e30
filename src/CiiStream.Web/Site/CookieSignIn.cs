using CiiStream.Analysis.Markup;
using CiiStream.Web.Api;

namespace CiiStream.Web.Site;

/// <summary>Where tokens are set, a browser gives one once and gets a cookie for it.</summary>
internal sealed class CookieSignIn(Tokens tokens)
{
    public const string SignInPath = "/sign-in";
    public const string SignOutPath = "/sign-out";

    private const int MaxFormBytes = 64 * 1024;

    public static bool IsSignedIn(HttpRequest request) => request.Cookies.ContainsKey(CookieOf(request));

    public static IResult RedirectToSignIn(HttpRequest request) =>
        Results.LocalRedirect(SignInPath + QueryString.Create("next", request.Path + request.QueryString));

    public static Task SignOutAsync(HttpContext http)
    {
        http.Response.Cookies.Delete(CookieOf(http.Request));
        return Results.LocalRedirect("/").ExecuteAsync(http);
    }

    /// <summary>Null if the request has no valid token or cookie.</summary>
    public Grant? Authenticate(HttpContext http) => tokens.AreRequired
        ? tokens.OfHeader(http.Request) ?? tokens.OfCookie(http.Request.Cookies[CookieOf(http.Request)])
        : new(Right.Write);

    public async Task<IResult> SignInAsync(HttpContext http)
    {
        var form = await Form.ReadAsync(http.Request, MaxFormBytes);
        var next = form["next"] is { } path && IsLocal(path) ? path : "/";
        if (form.IsPosted && Tokens.CookieValueFor(form["token"] ?? "") is var pass && tokens.OfCookie(pass) is not null)
        {
            http.Response.Cookies.Append(CookieOf(http.Request), pass, new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = http.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
                MaxAge = TimeSpan.FromDays(90),
            });
            return Results.LocalRedirect(next);
        }

        if (form.IsPosted)
        {
            form.Refuse("token", "This token is not known. Check it, or ask whoever runs the service for one.");
        }

        return !tokens.AreRequired ? Results.LocalRedirect(next) : new View("Sign in", Menu.None, Html.Of($"""
            <form class="card narrow" method="post" action="{SignInPath}" data-plain>
              <h1>Sign in</h1>
              <p class="quiet">This service needs a token. A read token shows every page; a write token can also import.</p>
              <input type="hidden" name="next" value="{next}">
              {form.Field("token", "Token", Html.Of($"""
                <input {form.Names("token")} type="password" autocomplete="current-password" required autofocus>
                """))}
              <button class="primary">Sign in</button>
            </form>
            """));
    }

    // Browsers share cookies between the ports of a host.
    private static string CookieOf(HttpRequest request) => $"ciistream{request.Host.Port}";

    private static bool IsLocal(string path) =>
        path is ['/'] or ['/', not ('/' or '\\'), ..] && !path.AsSpan().ContainsAnyExceptInRange('!', '~');
}
