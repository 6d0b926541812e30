using System.Globalization;
using System.Net;

namespace CiiStream.Analysis.Markup;

/// <summary>Markup, made only from a template. Interpolated values are escaped, unless they are markup.</summary>
internal sealed class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html Of(FormattableString template) => new(template.ToString(Escaper.Instance));

    public override string ToString() => _markup;

    private sealed class Escaper : IFormatProvider, ICustomFormatter
    {
        public static readonly Escaper Instance = new();

        public object? GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

        public string Format(string? format, object? arg, IFormatProvider? formatProvider) => arg switch
        {
            Html html => html._markup,
            IEnumerable<Html?> parts => string.Concat(parts),
            IFormattable value => WebUtility.HtmlEncode(value.ToString(format, CultureInfo.InvariantCulture)),
            _ => WebUtility.HtmlEncode(arg?.ToString()) ?? "",
        };
    }
}
