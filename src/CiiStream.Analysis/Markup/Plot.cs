namespace CiiStream.Analysis.Markup;

/// <summary>The colours of marks, which the page's style gives for light and dark.</summary>
internal enum PlotColor
{
    Main,
    Accent,
    Faint,
}

/// <summary>A chart as inline SVG: two axes, and marks in the order in which they are added.</summary>
internal sealed class Plot(Axis x, Axis y, int width, int height)
{
    public const int Wide = 960;
    public const int Half = 470;
    public const int Third = 306;

    private const int Right = 16;
    private const int Top = 10;

    private readonly List<Html> _marks = [];

    // Room for the title, and for the longest label at about 7 units a character.
    private int Left { get; } = 30 + (7 * Math.Max(4, y.Ticks.Max(tick => tick.Label.Length)));

    private int Bottom => height - (x.Title is "" ? 24 : 42);

    /// <summary>Bars that stand on zero. A bar's hint is its tooltip.</summary>
    public Plot Bars(IEnumerable<(double From, double To, double Value, string Hint)> bars, PlotColor ink = PlotColor.Main) =>
        Add(Html.Of(
        $"""<g class="bars {ink}">{bars.Select(bar => Html.Of($"""
            <rect x="{X(bar.From)}" y="{Y(Math.Max(bar.Value, 0))}" width="{Math.Max(0.5, X(bar.To) - X(bar.From)):0.#}"
             height="{Math.Abs(Y(0) - Y(bar.Value)):0.#}"><title>{bar.Hint}</title></rect>
            """))}</g>"""));

    /// <summary>The line breaks where points lie more than <paramref name="maxGap"/> apart.</summary>
    public Plot Line(IReadOnlyList<(double X, double Y)> points, PlotColor ink = PlotColor.Main, double maxGap = double.MaxValue)
    {
        var steps = points.Select((point, i) => Html.Of(i == 0 || point.X - points[i - 1].X > maxGap
            ? $"M{X(point.X)} {Y(point.Y)}h0"
            : (FormattableString)$"L{X(point.X)} {Y(point.Y)}"));
        return Add(Html.Of($"""<path class="line {ink}" d="{steps}"/>"""));
    }

    /// <summary>Points that fall on one spot become one darker dot, so the size is bounded and no outlier is lost.</summary>
    public Plot Dots(IReadOnlyList<(double X, double Y)> points, PlotColor ink = PlotColor.Main)
    {
        var (size, spot) = points.Count > 500 ? (3, 2.0) : (6, 0.5);
        var shades = points
            .CountBy(point => (X: Math.Round(X(point.X) / spot) * spot, Y: Math.Round(Y(point.Y) / spot) * spot))
            .GroupBy(dot => points.Count > 500 ? Math.Min(1, 0.3 + (0.15 * int.Log2(dot.Value))) : 0.7, dot => dot.Key);
        return Add(Html.Of($"{shades.OrderBy(shade => shade.Key).Select(shade => Html.Of($"""
            <path class="dots {ink}" stroke-width="{size}" opacity="{shade.Key:0.##}"
             d="{shade.Select(dot => Html.Of($"M{dot.X} {dot.Y}h0"))}"/>
            """))}"));
    }

    /// <summary>A dashed reference line.</summary>
    public Plot ReferenceLine((double X, double Y) from, (double X, double Y) to) =>
        Add(Html.Of($"""<path class="guide" d="M{X(from.X)} {Y(from.Y)}L{X(to.X)} {Y(to.Y)}"/>"""));

    /// <summary>A dashed vertical line, with its label on the side that has more room.</summary>
    public Plot Mark(double at, string label)
    {
        var (side, shift) = x.ShareOf(at) > 0.5 ? ("end", -6) : ("start", 6);
        return ReferenceLine((at, y.Min), (at, y.Max))
            .Add(Html.Of($"""<text class="mark" x="{X(at) + shift:0.#}" y="{Top + 14}" text-anchor="{side}">{label}</text>"""));
    }

    public Html ToSvg(string description) => Html.Of($"""
        <svg viewBox="0 0 {width} {height}" role="img" aria-label="{description}">
        {y.Ticks.Select(tick => Html.Of($"""
            <path class="grid" d="M{Left} {Y(tick.At)}H{width - Right}"/>
            <text x="{Left - 7}" y="{Y(tick.At)}" dy="4" text-anchor="end">{tick.Label}</text>
            """))}
        {x.Ticks.Select(tick => Html.Of($"""
            <path class="grid" d="M{X(tick.At)} {Bottom}v5"/>
            <text x="{X(tick.At)}" y="{Bottom + 18}" text-anchor="middle">{tick.Label}</text>
            """))}
        <text class="title" x="{(Left + width - Right) / 2}" y="{height - 5}" text-anchor="middle">{x.Title}</text>
        <text class="title" transform="translate(12 {(Top + Bottom) / 2})rotate(-90)" text-anchor="middle">{y.Title}</text>
        {_marks}
        </svg>
        """);

    private double X(double value) => Math.Round(Left + (x.ShareOf(value) * (width - Left - Right)), 1);

    private double Y(double value) => Math.Round(Bottom - (y.ShareOf(value) * (Bottom - Top)), 1);

    private Plot Add(Html mark)
    {
        _marks.Add(mark);
        return this;
    }
}
