using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Drafting;

/// <summary>A latitude or longitude whose minutes or hemisphere stand in columns of their own.</summary>
internal sealed record SplitPosition(Signal Axis, Column Degrees, Column? Minutes, Column? Hemisphere)
{
    /// <summary>Latitude and longitude, or nothing if the log does not split both.</summary>
    public static SplitPosition[] FindAll(List<Column> columns) =>
        Find(columns, Signal.Latitude, "lat|latitude", ["N", "S", "North", "South"]) is { } latitude
        && Find(columns, Signal.Longitude, "lon|lng|long|longitude", ["E", "W", "East", "West"]) is { } longitude
            ? [latitude, longitude]
            : [];

    public IEnumerable<Column> Columns => new[] { Degrees, Minutes, Hemisphere }.OfType<Column>();

    public void Write(FleetFileBuilder builder)
    {
        if (Hemisphere is null && !Degrees.NumericValues.Any(value => value < 0))
        {
            builder.Notes.Add($"No column gives the hemisphere of the {Axis.Name()}, so it is taken as positive.");
        }

        builder.Guess("by their names");
        var parts = Key("minutes", Minutes) + Key("hemisphere", Hemisphere);
        builder.Line($"{Axis.Name()} = {{ degrees = {builder.Use(Degrees)}{parts} }}");

        string Key(string key, Column? column) => column is null ? "" : $", {key} = {builder.Use(column)}";
    }

    private static SplitPosition? Find(List<Column> columns, Signal axis, string words, string[] sides)
    {
        var numeric = columns.FindAll(column => column is { IsNumeric: true, NumericValues.Length: > 0 });
        if (numeric.Find(column => column.Name.Has(words) && !column.Name.Has("min")) is not { } degrees
            || degrees.TypicalHigh > 180)
        {
            return null;
        }

        var minutes = !degrees.NumericValues.All(double.IsInteger) ? null : numeric.Find(column =>
            column.Name.Has("min") && (column.Index == degrees.Index + 1 || column.Name.Has(words)));
        var hemisphere = columns.Find(column => (column.Name.Has(words) || column.Index - degrees.Index is 1 or 2)
            && column.Mostly(cell => sides.Contains(cell, StringComparer.OrdinalIgnoreCase)));
        return (minutes ?? hemisphere) is null ? null : new(axis, degrees, minutes, hemisphere);
    }
}
