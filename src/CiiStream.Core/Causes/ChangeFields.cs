using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;
using Column = CiiStream.Core.Windows.WindowFields.Column;

namespace CiiStream.Core.Causes;

/// <summary>The fields of days and years that say why the year to date differs from last year.</summary>
internal static class ChangeFields
{
    public const string MainCause = "change_cause";
    public const string Text = "change_text";

    public static IReadOnlyList<Column> All { get; } =
    [
        new("last_year_cii", w => w.Changes?.LastYearCii),
        .. Enum.GetValues<Cause>().Select(cause => new Column(NameOf(cause), w => SinceLastYear(w)?.Of(cause))),
        new(MainCause, w => SinceLastYear(w)?.MainCause?.Cause.Name()),
        new(Text, w => SinceLastYear(w)?.Sentence(Invariant($"in {w.Start.Year - 1}"))),
    ];

    public static string NameOf(Cause cause) => $"change_{cause.Name()}";

    private static CiiChange? SinceLastYear(Window window) => window.Changes?.SinceLastYear;
}
