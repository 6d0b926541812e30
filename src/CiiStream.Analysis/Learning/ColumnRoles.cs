using CiiStream.Core;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Analysis.Learning;

/// <summary>Which column of a table holds what, where the user has not said.</summary>
/// <param name="fieldOf">The window field that the ship's layout feeds from a column, if any.</param>
internal sealed class ColumnRoles(TableReader table, Func<string, string?> fieldOf)
{
    private static readonly string[] Conditions =
        ["speed_kn", "draft_m", "trim_m", "wind_speed_ms", "head_wind_ms", "wave_height_m"];

    public int? Time { get; } = ((string[])["START", "TIME", "TIMESTAMP", "DATE", "DAY"])
        .Select(name => First(table, column => TableReader.Simplify(column) == name)).FirstOrDefault(found => found is not null);

    public int? Fuel { get; } =
        First(table, column => column == FeatureBinding.Fuel) ?? First(table, column => Mentions(column, "fuel"));

    /// <summary>The default features: operating conditions and weather. Never fuel or CO2, which leak the target.</summary>
    /// <param name="wanted">The fields to look for; null for those that suit the target.</param>
    /// <exception cref="InputException">The table has none of them.</exception>
    public string[] DefaultFeatures(string target, Period period, string[]? wanted)
    {
        wanted ??= (target.ToLowerInvariant(), period) switch
        {
            ("ytd_cii", _) => [.. Conditions, "rpm", "distance_nm", "ytd_distance_nm"],
            (_, Period.Hour) => Conditions,
            _ => ["distance_nm", "hours_under_way", .. Conditions],
        };
        string[] found =
        [
            .. from field in wanted
               let column = First(table, column => (fieldOf(column) ?? column) == field)
               where column is { } i && i != table.Find(target) && (table as WindowTable)?.IsInformative(i) is not false
               select table.Header[column.Value],
        ];
        return found.Length > 0 ? found : throw new InputException(
            $"{table.Name}: no column is known to hold speed, draft, trim or weather. Name the inputs with --features A,B.");
    }

    /// <summary>Whether the median filter is for this column: draft, trim or fuel.</summary>
    public bool IsNoisy(string column) => ((string[])["draft", "draught", "trim", "fuel"])
        .Any(word => Mentions(fieldOf(column) ?? column, word));

    /// <summary>The current row's time; null if it is missing or ambiguous.</summary>
    public DateTime? TimeOfRow() => Time is { } column ? Timestamp.Parse(table[column])?.ToUtc(order: null) : null;

    /// <summary>The current row's number in this column; NaN if there is none.</summary>
    public double NumberOfRow(int? column) =>
        column is { } i && Numbers.TryParse(table[i], out var number) && float.IsFinite((float)number) ? number : double.NaN;

    /// <summary>The current row's text in this column; null if it is empty.</summary>
    public string? TextOfRow(int? column) => column is { } i && table[i] is { IsEmpty: false } cell ? cell.ToString() : null;

    private static bool Mentions(string column, string word) => column.Contains(word, StringComparison.OrdinalIgnoreCase);

    private static int? First(TableReader table, Predicate<string> fits) =>
        table.Header.ToList().FindIndex(fits) is >= 0 and var index ? index : null;
}
