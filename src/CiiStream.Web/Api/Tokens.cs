using System.Security.Cryptography;
using System.Text;
using CiiStream.Core;
using CiiStream.Sources.Fleets;

namespace CiiStream.Web.Api;

/// <summary>Each includes those before it.</summary>
internal enum Right
{
    None,
    Read,
    Write,
}

/// <summary>What a token allows: a right, for one ship or, without one, for the whole fleet.</summary>
internal sealed record Grant(Right Right, string? Ship = null);

internal static class Rights
{
    /// <summary>Without this, GET and HEAD need <see cref="Right.Read"/> and other methods <see cref="Right.Write"/>.</summary>
    public static T Needs<T>(this T route, Right right) where T : IEndpointConventionBuilder => route.WithMetadata(right);

    public static Right Needed(IEnumerable<object>? metadata, string method) =>
        metadata?.OfType<Right>().Cast<Right?>().LastOrDefault()
        ?? (HttpMethods.IsGet(method) || HttpMethods.IsHead(method) ? Right.Read : Right.Write);
}

/// <summary>Who may do what. Without any token, everyone may do everything. No message quotes a token or a part of one.</summary>
internal sealed class Tokens
{
    public const string WriteVariable = "CIISTREAM_API_TOKEN";
    public const string ReadVariable = "CIISTREAM_API_READ_TOKEN";
    public const string ShipsVariable = "CIISTREAM_API_SHIP_TOKENS";

    private const string Scheme = "Bearer ";

    // Tokens are looked up by a keyed hash, so timing reveals nothing about a guess, however many ships there are.
    private readonly byte[] _key = RandomNumberGenerator.GetBytes(32);
    private readonly Dictionary<string, Grant> _grants = [];
    private readonly Dictionary<string, Grant> _passes = [];

    /// <param name="write">For everything.</param>
    /// <param name="read">For reading everything.</param>
    /// <param name="ships">Entries <c>id=token</c>, with commas or line ends between, each for that ship's routes.</param>
    /// <exception cref="InputException">A token cannot be sent, serves twice, or is for no ship of the fleet.</exception>
    public Tokens(Fleet fleet, string? write, string? read, string? ships)
    {
        Add(write, new(Right.Write), WriteVariable);
        Add(read, new(Right.Read), ReadVariable);
        var entries = (ships ?? "").Split([',', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        foreach (var (index, entry) in entries.Index())
        {
            var place = $"Entry {index + 1} of {ShipsVariable}";
            if (entry.Split('=', 2, StringSplitOptions.TrimEntries) is not [var id, { Length: > 0 } token]
                || fleet.Find(id) is not { } ship)
            {
                throw new InputException($"{place} is not id=token for a ship of the fleet file. Mend it, or take it out.");
            }

            Add(token, new(Right.Write, ship.Id), place);
        }
    }

    public bool AreRequired => _grants.Count > 0;

    /// <summary>What a browser keeps in place of a token. It opens the pages only, for as long as the token stands.</summary>
    public static string CookieValueFor(string token) =>
        Convert.ToHexString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(token), "ciistream pages"u8));

    public Grant? OfCookie(string? pass) => pass is null ? null : _passes.GetValueOrDefault(Fingerprint(pass));

    public Grant? OfHeader(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var header && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? _grants.GetValueOrDefault(Fingerprint(header[Scheme.Length..].Trim()))
            : null;

    public Task CheckAsync(HttpContext http, RequestDelegate next)
    {
        var needed = AreRequired ? Rights.Needed(http.GetEndpoint()?.Metadata, http.Request.Method) : Right.None;
        if (needed is Right.None)
        {
            return next(http);
        }

        if (OfHeader(http.Request) is not { } grant)
        {
            http.Response.Headers.WWWAuthenticate = "Bearer";
            throw new Problem(401, "The token is missing or unknown. Send the header Authorization: Bearer TOKEN.");
        }

        if (grant.Right < needed)
        {
            throw new Problem(403, "This token only reads. Use a write token.");
        }

        if (grant.Ship is { } own && !own.Equals(ShipOf(http), StringComparison.OrdinalIgnoreCase))
        {
            throw new Problem(403, $"This token is only for /api/v1/ships/{own}. Use another.");
        }

        return next(http);
    }

    private static string? ShipOf(HttpContext http) =>
        http.Request.Path.StartsWithSegments("/api/v1/ships") ? http.GetRouteValue("id") as string : null;

    private void Add(string? token, Grant grant, string place)
    {
        if (token.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new InputException($"{place} cannot be sent in a header. Keep to one line of ASCII.");
        }

        if (token is not null
            && !(_grants.TryAdd(Fingerprint(token), grant) && _passes.TryAdd(Fingerprint(CookieValueFor(token)), grant)))
        {
            throw new InputException($"{place} repeats another token. Give each use its own.");
        }
    }

    private string Fingerprint(string token) => Convert.ToHexString(HMACSHA256.HashData(_key, Encoding.UTF8.GetBytes(token)));
}
