namespace CiiStream.Training;

/// <summary>One row to learn from. Every number is finite.</summary>
/// <param name="Voyage">Rows that name the same voyage are never split apart. Null for a row that stands alone.</param>
internal readonly record struct Sample(double[] Features, double Target, string? Voyage = null)
{
    public SampleContext Context { get; init; }

    public Sample Only(int[] columns) => this with { Features = columns.Select(Features.ElementAt).ToArray() };
}

/// <summary>Data about a row that need not be among its features. An unknown number is NaN.</summary>
internal readonly record struct SampleContext(DateTime? Time, double Fuel, double Power);
