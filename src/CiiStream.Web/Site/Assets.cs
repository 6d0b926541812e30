namespace CiiStream.Web.Site;

/// <summary>The styles and scripts, from inside the assembly, so that they go wherever the tool goes.</summary>
internal static class Assets
{
    private static readonly string Version = $"\"{typeof(Assets).Module.ModuleVersionId:N}\"";

    public static Task SendAsync(HttpContext http)
    {
        var name = $"assets/{http.GetRouteValue("name")}";
        var type = Path.GetExtension(name) switch { ".css" => "text/css", ".js" => "text/javascript", _ => "image/svg+xml" };
        http.Response.Headers.CacheControl = "no-cache";
        return (typeof(Assets).Assembly.GetManifestResourceStream(name) is { } bytes
            ? Results.Stream(bytes, $"{type}; charset=utf-8", entityTag: new(Version))
            : Results.NotFound()).ExecuteAsync(http);
    }
}
