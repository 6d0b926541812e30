using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Drafting;

/// <summary>One column of a sample of rows.</summary>
internal sealed class Column
{
    private const int MinSteps = 5;

    private readonly double[] _steps;

    public Column(int index, string header, ColumnName name, string[] cells)
    {
        Index = index;
        Header = header;
        Name = name;
        Cells = cells;
        Values = [.. cells.Select(cell => Numbers.TryParse(cell, out var value) ? value : double.NaN)];
        Texts = [.. cells.Where(cell => !Numbers.TryParse(cell, out var value) || !double.IsNaN(value))];
        NumericValues = [.. Values.Where(double.IsFinite)];
        _steps = [.. NumericValues.Zip(NumericValues.Skip(1), (before, after) => after - before).Where(step => step != 0)];
        TypicalHigh = TypicalHighOf(NumericValues.Select(Math.Abs));
    }

    /// <summary>Its place in the table, from 0.</summary>
    public int Index { get; }

    public string Header { get; }

    public ColumnName Name { get; }

    /// <summary>One for each row.</summary>
    public string[] Cells { get; }

    /// <summary>One for each row; NaN where the cell is no number.</summary>
    public double[] Values { get; }

    /// <summary>The cells that are not blank.</summary>
    public string[] Texts { get; }

    public double[] NumericValues { get; }

    /// <inheritdoc cref="TypicalHighOf"/>
    public double TypicalHigh { get; }

    /// <summary>True of an empty column too, and of a short one with one bad cell.</summary>
    public bool IsNumeric => NumericValues.Length >= Math.Min(0.8 * Texts.Length, Math.Max(2, Texts.Length - 1));

    /// <summary>For each row, the change from the row before; NaN in the first.</summary>
    public IEnumerable<double> Steps => Values.Zip(Values.Skip(1), (before, after) => after - before).Prepend(double.NaN);

    public bool IsRising => _steps.Length >= MinSteps && _steps.Count(step => step < 0) <= 0.15 * _steps.Length;

    /// <summary>It almost only falls, as a fuel stock does between bunkerings.</summary>
    public bool IsFalling => _steps.Length >= 2 * MinSteps && _steps.Count(step => step > 0) <= 0.1 * _steps.Length;

    /// <summary>At least one fall is far larger than the mean step.</summary>
    public bool HasLargeDrop => _steps.Any(step => step < -10 * _steps.Average(Math.Abs));

    /// <summary>It varies too little for its values to show what kind of column it is.</summary>
    public bool IsNearlyConstant => NumericValues.Length == 0 || NumericValues.Max() - NumericValues.Min() <= 0.01 * TypicalHigh;

    /// <summary>The 80th percentile of the positive values: a typical level under way, unaffected by rest and outliers.</summary>
    public static double TypicalHighOf(IEnumerable<double> values) => Quantile(values.Where(value => value > 0), 0.8);

    /// <summary>0 without values.</summary>
    public static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[(int)Math.Round(share * (sorted.Count - 1))] : 0;

    /// <summary>Whether at least 80 % of its first 200 non-blank cells pass the test.</summary>
    public bool Mostly(Func<string, bool> passes) =>
        Texts.Length > 0 && Texts.Take(200).Count(passes) >= 0.8 * Math.Min(200, Texts.Length);

    public Column Of(int[] rows) => new(Index, Header, Name, [.. rows.Select(row => Cells[row])]);
}
