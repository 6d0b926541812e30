using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Drafting;

/// <summary>One column of a sample of rows.</summary>
internal sealed class Column
{
    private const int MovesToJudge = 5;

    private readonly double[] _steps;

    public Column(string header, ColumnName name, string[] cells)
    {
        (Header, Name, Cells) = (header, name, cells);
        Values = [.. cells.Select(cell => Numbers.TryParse(cell, out var value) ? value : double.NaN)];
        Texts = [.. cells.Where(cell => !Numbers.TryParse(cell, out var value) || !double.IsNaN(value))];
        Known = [.. Values.Where(double.IsFinite)];
        _steps = [.. Known.Zip(Known.Skip(1), (before, after) => after - before).Where(step => step != 0)];
        High = HighOf(Known.Select(Math.Abs));
    }

    public string Header { get; }

    public ColumnName Name { get; }

    /// <summary>One for each row.</summary>
    public string[] Cells { get; }

    /// <summary>One for each row; NaN where the cell is no number.</summary>
    public double[] Values { get; }

    /// <summary>The cells that are not blank.</summary>
    public string[] Texts { get; }

    public double[] Known { get; }

    /// <inheritdoc cref="HighOf"/>
    public double High { get; }

    /// <summary>True of an empty column too.</summary>
    public bool IsNumeric => Known.Length >= 0.8 * Texts.Length;

    public bool Climbs => _steps.Length >= MovesToJudge && _steps.Count(step => step < 0) <= 0.15 * _steps.Length;

    /// <summary>As a stock does between bunkerings.</summary>
    public bool Sinks => _steps.Length >= 2 * MovesToJudge && _steps.Count(step => step > 0) <= 0.1 * _steps.Length;

    /// <summary>It falls by more than a flicker somewhere.</summary>
    public bool Jumps => _steps.Any(step => step < -10 * _steps.Average(Math.Abs));

    /// <summary>Too still for its values to show what it is.</summary>
    public bool IsStill => Known.Length == 0 || Known.Max() - Known.Min() <= 0.01 * High;

    /// <summary>A size that is reached often, as under way, and that neither rest nor a few wild values move.</summary>
    public static double HighOf(IEnumerable<double> values) => Quantile(values.Where(value => value > 0), 0.8);

    /// <summary>0 without values.</summary>
    public static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[(int)Math.Round(share * (sorted.Count - 1))] : 0;

    /// <summary>Whether nearly all of its first cells that are not blank pass.</summary>
    public bool Mostly(Func<string, bool> passes) =>
        Texts.Length > 0 && Texts.Take(200).Count(passes) >= 0.8 * Math.Min(200, Texts.Length);

    public Column Of(int[] rows) => new(Header, Name, [.. rows.Select(row => Cells[row])]);
}
