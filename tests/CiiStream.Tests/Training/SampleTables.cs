using System.Globalization;
using CiiStream.Models;
using CiiStream.Tests.Support;
using CiiStream.Training;

namespace CiiStream.Tests.Training;

internal static class SampleTables
{
    public static readonly ModelCard Card = new() { Features = ["a", "b", "c"], Target = "y" };

    public static TrainedModel Train(Sample[] rows, ModelCard card, TrainingOptions recipe) =>
        Trainer.Train(Split.Last(rows, recipe.TestFraction), card, recipe);

    /// <summary>Ninety rows of three features, each drawn evenly from 1 to 41.</summary>
    public static Sample[] Rows(int seed, Func<double[], double> truth)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 90).Select(_ => new[] { Next(), Next(), Next() }).Select(x => new Sample(x, truth(x)))];

        double Next() => 1 + (40 * random.NextDouble());
    }

    /// <summary>The LPG carrier's hours under way, with so many of their features.</summary>
    public static Sample[] LpgHours(int features) =>
    [
        .. from line in File.ReadLines(Paths.Shared("data/lpg-hourly/under-way.csv")).Skip(1)
           let cells = line.Split(',')[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
           select new Sample(cells[..features], cells[^1]),
    ];
}
