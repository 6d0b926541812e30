using CiiStream.Analysis.Markup;
using CiiStream.Service.Ingest;
using CiiStream.Web.Api;
using Microsoft.AspNetCore.Http.Features;

namespace CiiStream.Web.Site;

/// <summary>What was typed, and what is wrong with it. Fields are drawn with both, so nothing is typed twice.</summary>
internal sealed class Form(IQueryCollection query, IFormCollection? body)
{
    private readonly Dictionary<string, string> _errors = [];

    public bool IsPosted => body is not null;

    public bool HasErrors => _errors.Count > 0;

    /// <summary>The names of the fields that have an error.</summary>
    public IEnumerable<string> Refused => _errors.Keys;

    public IFormFile? File => body?.Files is [{ FileName: not "" } file, ..] ? file : null;

    /// <summary>Null for a blank.</summary>
    public string? this[string name] =>
        (body?[name].FirstOrDefault() ?? query[name].FirstOrDefault())?.Trim() is { Length: > 0 } text ? text : null;

    public static async Task<Form> ReadAsync(HttpRequest request, int maxBytes = Delivery.MaxBytes)
    {
        if (!HttpMethods.IsPost(request.Method))
        {
            return new(request.Query, null);
        }

        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
        try
        {
            return new(request.Query, await request.ReadFormAsync());
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException or IOException)
        {
            throw error is BadHttpRequestException { StatusCode: 413 }
                ? new Problem(413, $"A file can hold {Delivery.MaxBytes >> 20} MB. Send it in parts.")
                : new Problem(400, "This is not what the page's form sends. Load the page again.");
        }
    }

    public void Refuse(string name, string message) => _errors.TryAdd(name, message);

    /// <summary>Null for a blank, and for a text that is refused.</summary>
    public double? Number(string name, double min, double max)
    {
        try
        {
            return Parameters.Number(name, this[name], min, max);
        }
        catch (Problem)
        {
            Refuse(name, FormattableString.Invariant($"Give a number from {min} to {max}, with a point for decimals."));
            return null;
        }
    }

    /// <summary>The attributes that tie a control to its label and its message.</summary>
    public Html Names(string name) => Html.Of($"""
        id="{name}" name="{name}" aria-describedby="{name}-note" aria-invalid="{(_errors.ContainsKey(name) ? "true" : "false")}"
        """);

    public Html Field(string name, string label, Html control, string? hint = null) => Html.Of($"""
        <div class="field" id="{name}-field">
          <label for="{name}">{label}</label>
          {control}
          <p id="{name}-note" class="{(_errors.ContainsKey(name) ? "error" : "hint")}"
             aria-live="polite">{_errors.GetValueOrDefault(name, hint ?? "")}</p>
        </div>
        """);

    /// <param name="usual">Stands in the field until this field is posted.</param>
    public Html Input(string name, string label, string? usual = null, string? hint = null) => Field(name, label, Html.Of($"""
        <input {Names(name)} value="{this[name] ?? (body?.ContainsKey(name) is true ? null : usual)}" autocomplete="off">
        """), hint);

    /// <summary>A number to type or to slide. Left blank, it stays at <paramref name="now"/>.</summary>
    public Html Slider(string name, string label, double now, (double Min, double Max, double Step) range, string hint) =>
        Field(name, label, Html.Of($"""
            <div class="slider">
              <input type="range" min="{range.Min}" max="{range.Max}" step="{range.Step}" value="{this[name] ?? (object)now}"
                     aria-label="{label}, slider" data-for="{name}">
              <input {Names(name)} value="{this[name]}" placeholder="{now:0.0}" inputmode="decimal" autocomplete="off">
            </div>
            """), hint);

    public Html Select(string name, string label, IEnumerable<(string Value, string Text)> options, string? chosen = null) =>
        Field(name, label, Html.Of($"""
            <select {Names(name)}>{options.Select(option => Html.Of($"""
              <option value="{option.Value}" {(option.Value == (chosen ?? this[name]) ? "selected" : "")}>{option.Text}</option>
              """))}</select>
            """));

    /// <summary>The address's other parameters, so that one form of a page keeps what was sent with another.</summary>
    public Html Keep(Func<string, bool> isKept) => Html.Of($"""
        <div hidden>{query.Keys.Where(isKept).Select(name => Html.Of($"""
          <input type="hidden" name="{name}" value="{this[name]}">
          """))}</div>
        """);

    public Html Upload(string label, string hint, int maxBytes) => Field("file", label, Html.Of($"""
        <div class="drop"><span aria-hidden="true">Drop it here, or</span>
          <input {Names("file")} type="file" data-most-bytes="{maxBytes}" required></div>
        """), hint);
}
