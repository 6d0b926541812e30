namespace CiiStream.Core;

/// <summary>The minimum and maximum of observed values, both included.</summary>
internal sealed record Extent(double Min, double Max)
{
    public static Extent? Of(Extent? a, Extent? b) =>
        a is null || b is null ? a ?? b : new(Math.Min(a.Min, b.Min), Math.Max(a.Max, b.Max));

    public bool Contains(double value) => value >= Min && value <= Max;
}
